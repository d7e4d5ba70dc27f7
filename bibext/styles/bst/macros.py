"""The converter for one .bbl text, which knows the macros that its style defines or expects."""

from __future__ import annotations

import re

from bibext.styles.bst.packages import OVERRIDES, STAND_INS
from bibext.tex.convert import TexConverter

_CONTROL_WORD = re.compile(r"\\([A-Za-z@]+)")
_ENVIRONMENT = re.compile(r"\\begin\s*\{([A-Za-z]+)")


def converter_for(bbl: str, definitions: str, tex: TexConverter, *, letters: bool) -> TexConverter:
    """The user's macros in `tex` come first, then the style's `definitions`, then our stand-ins."""
    converter = tex.child()
    used = {*_CONTROL_WORD.findall(bbl), *_ENVIRONMENT.findall(bbl)}
    converter.define(_provided(used, OVERRIDES))
    converter.define(definitions + "\n")
    converter.define(_provided(used, STAND_INS))
    if not letters:
        converter.define(r"\def\natexlab#1{}")
    return converter


def _provided(used: set[str], table: dict[str, str]) -> str:
    """Definitions of the macros that are used, and of those that they use."""
    wanted = sorted(used & table.keys())
    for name in wanted:
        wanted += [
            inner
            for inner in dict.fromkeys(_CONTROL_WORD.findall(table[name]))
            if inner in table and inner not in wanted
        ]
    return "".join([f"\\providecommand\\{name}{table[name]}" for name in wanted])
