"""What went wrong, and where. The core hands these to a front end and never prints."""

from __future__ import annotations

from collections.abc import Callable
from enum import Enum, IntEnum
from typing import NamedTuple


class Severity(IntEnum):
    INFO = 0
    WARNING = 1
    ERROR = 2


class Code(Enum):
    """The kinds of finding. Users name the values in Sphinx's `suppress_warnings`."""

    FILE = "bibfile_error"
    ENCODING = "encoding"
    SYNTAX = "syntax"
    REPAIRED = "repaired"
    LIMIT = "limit"
    CYCLE = "cycle"
    DUPLICATE_KEY = "duplicate_key"
    DUPLICATE_FIELD = "duplicate_field"
    UNDEFINED_STRING = "undefined_string"
    MISSING_PARENT = "missing_parent"
    MISSING_FIELD = "missing_field"
    TEX = "tex"
    UNSAFE_URL = "unsafe_url"
    FILTER = "filter_syntax_error"
    FILTER_OVERRIDES = "filter_overrides"
    NOT_A_NUMBER = "not_a_number"
    KEY_NOT_FOUND = "key_not_found"
    AMBIGUOUS_QUERY = "ambiguous_query"
    AUX = "aux"
    STYLE = "style"
    SETTING = "setting"
    OPTION = "option"
    LIST_TYPE = "list_type_error"
    DUPLICATE_ID = "duplicate_id"
    TEMPLATE = "template"
    MISSING_ASSET = "missing_asset"
    NETWORK = "network"
    CHECK = "check"


class Diagnostic(NamedTuple):
    """One finding. `file` is empty and `line` is 0 where the place is not known."""

    code: Code
    message: str
    file: str = ""
    line: int = 0
    severity: Severity = Severity.WARNING

    @property
    def place(self) -> str:
        return f"{self.file}:{self.line}" if self.file and self.line else self.file

    def __str__(self) -> str:
        return f"{self.place}: {self.message}" if self.file else self.message

    def at(self, file: str, line: int = 0) -> Diagnostic:
        """This finding, placed at `file` and `line` unless it has a place already."""
        return self if self.file else self._replace(file=file, line=line)


Report = Callable[[Diagnostic], None]


def ignore(diagnostic: Diagnostic) -> None:
    """The `Report` of a caller that has no use for findings."""


class BibextError(Exception):
    """A fault that stops the work asked for. `diagnostic` says what and where."""

    def __init__(self, code: Code, message: str, file: str = "", line: int = 0) -> None:
        super().__init__(code, message, file, line)
        self.diagnostic = Diagnostic(code, message, file, line, Severity.ERROR)

    def __str__(self) -> str:
        return str(self.diagnostic)
