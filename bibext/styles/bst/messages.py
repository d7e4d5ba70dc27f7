"""What a run has to say: in BibTeX's words for the log, and as diagnostics for the other front ends."""

from __future__ import annotations

from typing import NamedTuple

from bibext.diagnostics import Code, Diagnostic, Severity


class Message(NamedTuple):
    """`text` is what BibTeX would print. `key` names the entry that the style was working on, if any."""

    text: str
    diagnostic: Diagnostic
    key: str = ""


def error(code: Code, text: str, file: str, line: int, shown_file: str = "") -> Message:
    """An error at a line of a style or a database."""
    logged = f"{text}---line {line} of file {shown_file or file}"
    return Message(logged, Diagnostic(code, text.strip(), file, line, Severity.ERROR))


def warning(code: Code, text: str, file: str = "", line: int = 0) -> Message:
    place = f"\n--line {line} of file {file}" if file else ""
    return Message(f"Warning--{text}{place}", Diagnostic(code, text, file, line))
