"""Where math begins and ends, and which dollar signs are only dollar signs."""

from __future__ import annotations

import re
from functools import partial

from bibext.tex.meanings import Command, Meanings
from bibext.tex.processor import Processor
from bibext.tex.tokens import Tokens, source

_MATH_SIGN = re.compile(r"\\[A-Za-z]|[_^=<>]")
_AMOUNT = re.compile(r" ?\.?[0-9]")
_WORDS = re.compile(r"[A-Za-z]{2}[,.;:]? [A-Za-z]{2}|[A-Za-z]{3}[,.;:]? $")


def write_formula(tex: Processor, tokens: Tokens) -> None:
    from bibext.tex.math.parser import formula

    tex.write_rich(formula(tex, tokens))


def _dollar(tex: Processor) -> None:
    delimiter = ("$", "$") if tex.match("$") else ("$",)
    tokens = tex.until(delimiter)
    if tokens is None and len(delimiter) == 2 and tex.peek() != "$":
        # An empty formula, or one whose dollars do not pair up.
        tokens = tex.until("$")
    if tokens is None:
        tex.write("".join(delimiter))
    elif len(delimiter) == 1 and _is_prose(source(tokens), tex.peek(), tex.output.last_char):
        tex.push([*tokens, "$"])
        tex.write("$")
    else:
        write_formula(tex, tokens)


def _is_prose(between: str, after: str, before: str) -> bool:
    """As in "from $5 to $10", or "Micro$oft and Micro$oft"."""
    if _MATH_SIGN.search(between):
        return False
    if _AMOUNT.match(between) and _AMOUNT.match(after):
        return after[0] != " " or (before.isalpha() and between[-1].isalpha())
    return bool(_WORDS.search(between)) and (after[:1].isalnum() or before.isalnum())


def _enclosed(closing: str, tex: Processor) -> None:
    tokens = tex.until((closing,))
    if tokens is None:
        tex.write("(" if closing == "\\)" else "[")
    else:
        write_formula(tex, tokens)


MEANINGS: Meanings = {
    "$": Command(_dollar),
    "\\(": Command(partial(_enclosed, "\\)")),
    "\\[": Command(partial(_enclosed, "\\]")),
    "\\ensuremath": Command(lambda tex: write_formula(tex, tex.argument())),
}
