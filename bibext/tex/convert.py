"""TeX text to rich text, with the macros that a bibliography defines."""

from __future__ import annotations

from bibext.diagnostics import Report, ignore
from bibext.richtext import Rich, concat
from bibext.tex.plain import to_plain


class TexConverter:
    def __init__(self) -> None:
        self._definitions: list[str] = []

    def define(self, tex: str, file: str = "", line: int = 0, report: Report = ignore) -> None:
        self._definitions.append(tex)

    def convert(self, tex: str, report: Report = ignore) -> Rich:
        return concat(to_plain(tex))

    def child(self) -> TexConverter:
        copy = TexConverter()
        copy._definitions = list(self._definitions)
        return copy
