"""The formulas of mhchem's \\ce: counts go down, charges go up."""

import re

from bibext.tex.tokens import Tokens, source, tokenize

_PART = re.compile(
    r"\$[^$]*\$|\\[A-Za-z]+"
    r"|\^(?:\{(?P<high>[^{}]*)\}|(?P<mass>[0-9]*[+-]?))"
    r"|_(?:\{(?P<low>[^{}]*)\}|(?P<index>\w))"
    r"|(?<=[A-Za-z)\]}])(?P<count>[0-9]+(?:\.[0-9]+)?)"
    r"|(?<=[A-Za-z0-9)\]])(?P<charge>[+-])(?![\w(>])"
    r"|(?P<arrow><=>|<->|->|<-)"
)
_ARROWS = {"<=>": "⇌", "<->": "↔", "->": "→", "<-": "←"}


def as_text(tokens: Tokens) -> Tokens:
    return tokenize(_PART.sub(_marked_up, source(tokens)))


def _marked_up(part: re.Match[str]) -> str:
    if not part.lastgroup:
        return part[0]
    if part["arrow"]:
        return _ARROWS[part[0]]
    command = "textsubscript" if part.lastgroup in ("low", "index", "count") else "textsuperscript"
    return f"\\{command}{{{part[part.lastgroup].replace('-', '−')}}}"
