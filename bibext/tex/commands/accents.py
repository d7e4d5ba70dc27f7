"""Accents, and characters given by their code."""

from __future__ import annotations

import unicodedata
from dataclasses import replace
from functools import partial

from bibext.richtext import Rich
from bibext.tex.commands.definitions import character
from bibext.tex.commands.numbers import read_number
from bibext.tex.meanings import Command, Meanings, macro, named
from bibext.tex.processor import Processor
from bibext.tex.tokens import SPECIAL

_MARKS = {
    "` capitalgrave": "\u0300",
    "' capitalacute": "\u0301",
    "^ capitalcircumflex": "\u0302",
    "~ capitaltilde": "\u0303",
    "= capitalmacron": "\u0304",
    "u U capitalbreve": "\u0306",
    ". capitaldotaccent": "\u0307",
    '" capitaldieresis': "\u0308",
    "r capitalring": "\u030a",
    "H capitalhungarumlaut": "\u030b",
    "v capitalcaron": "\u030c",
    "d textsubdot": "\u0323",
    "c capitalcedilla": "\u0327",
    "k capitalogonek textogonekcentered": "\u0328",
    "b textsubbar": "\u0331",
    "t capitaltie newtie": "\u0361",
    "textcommabelow": "\u0326",
    "textcommaabove": "\u0312",
}
# From MathSciNet, vntex, tipa and the Cyrillic encodings. Authors use these names for other things too.
_RARER_MARKS = {
    "h texthookabove": "\u0309",
    "C G textdoublegrave": "\u030f",
    "f textroundcap": "\u0311",
    "horn": "\u031b",
    "polhk textpolhook": "\u0328",
    "ocirc": "\u030a",
    "udot": "\u0323",
    "uarc": "\u0306",
    "lfhook cb": "\u0326",
    "soft": "\u030c",
    "textsubumlaut": "\u0324",
    "textsubring": "\u0325",
    "textsubcircum": "\u032d",
    "textsubbreve": "\u032e",
    "textsubtilde": "\u0330",
    "textacutemacron": "\u0304\u0301",
    "cfac": "\u0302\u0301",
    "cfgrv": "\u0302\u0300",
    "cftil": "\u0302\u0303",
    "cfudot": "\u0323\u0302",
}
_ALONE = dict(zip("\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308", "`´^~¯˘˙¨", strict=True)) | dict(
    zip("\u030a\u030b\u030c\u0327\u0328\u0331\u0323", "˚˝ˇ¸˛_.", strict=True)
)
# The places of the accents in TeX's text fonts.
_BY_CODE = {18: "`", 19: "'", 20: "v", 21: "u", 22: "=", 23: "r", 24: "c", 94: "^", 95: ".", 125: "H"} | {
    126: "~",
    127: '"',
}
_DOTTED = {"ı": "i", "ȷ": "j"}


def accented(text: Rich, mark: str) -> Rich:
    """`text` with `mark` on its first letter, above any marks that it has."""
    if not text:
        return (_ALONE.get(mark, ""),)
    first = text[0]
    if not isinstance(first, str):
        return (replace(first, children=accented(first.children, mark)), *text[1:])
    return (_marked(first, mark), *text[1:])


def _marked(text: str, mark: str) -> str:
    text = text.lstrip(" ")
    if not text or not (text[0].isalnum() or text[0] > "\xa0"):
        return _ALONE.get(mark, "") + text
    end = 1
    while end < len(text) and unicodedata.combining(text[end]):
        end += 1
    letter = _DOTTED.get(text[0], text[0]) + text[1:end]
    # The dot of an i is its own.
    marked = letter if letter + mark == "i\u0307" else unicodedata.normalize("NFC", letter + mark)
    return marked + text[end:]


def _accent(mark: str, tex: Processor) -> None:
    tex.skip_spaces()
    tex.peek_expanded()
    if tex.peek()[:1] == "\\":
        # Such as another accent, which takes an argument of its own.
        with tex.deeper():
            base = tex.capture(lambda tex: tex.execute(tex.pending.pop()))
        tex.write_rich(accented(base, mark))
        return
    tokens = tex.argument()
    if len(tokens) == 1 and tokens[0][0] not in SPECIAL:
        tex.write(_marked(tokens[0], mark))
    else:
        tex.write_rich(accented(tex.render(tokens), mark))


def _accent_by_code(tex: Processor) -> None:
    if name := _BY_CODE.get(read_number(tex)):
        tex.push(["\\" + name])


def _circled(tex: Processor) -> None:
    text = tex.text_of(tex.argument()).strip()
    tex.write({"R": "®", "C": "©", "P": "℗"}.get(text.upper(), f"({text})"))


def _commands(marks: dict[str, str]) -> Meanings:
    return {
        "\\" + name: Command(partial(_accent, mark))
        for names, mark in marks.items()
        for name in names.split()
    }


FALLBACKS = _commands(_RARER_MARKS)
MEANINGS: Meanings = {
    **_commands(_MARKS),
    "\\a": macro(r"\csname\string#1\endcsname", "m"),
    "\\accent": Command(_accent_by_code),
    "\\char": Command(lambda tex: tex.write(character(read_number(tex)))),
    **named("symbol unichar", macro(r"\char#1\relax", "m")),
    "\\textcircled": Command(_circled),
}
