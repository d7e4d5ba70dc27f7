"""Running text: white space, comments, dashes and quotation marks, and the short path for simple texts."""

from __future__ import annotations

import re
import unicodedata

from bibext import limits
from bibext.tex.tokens import has_address

NO_BREAK_SPACE = "\u00a0"

_NEEDS_PROCESSOR = re.compile(r'[\\$`<&"^_\x00-\x1f\x7f]').search
_LOOSE_TILDE = re.compile(r"~(?<![^ (\[=]~)").search
_BLANKS = re.compile(r"[\x00-\x20\x7f]{2,}|[\x00-\x1f\x7f]")
_LIGATURES = {"---": "—", "--": "–", "``": "“", "''": "”", "!`": "¡", "?`": "¿", "`": "‘"}
_LIGATURE = re.compile(r"---?|``?|''|(?<!\w)[!?]`(?!`)")
_CLOSING_QUOTE = re.compile(r"'(?!\w)")
_LINE_END_COMMENT = re.compile(r"(\\.)|(?:%{1,9}[ \t]*|(?<=\n)%[^\n]*)(?:\r?\n[ \t]*)", re.DOTALL)
# BibTeX joins the lines of a @preamble, so there a comment has no end that could be found.
_COMMENT = re.compile(r"(\\.|://[^\s{}]*[^\s{}%])|%[^\n]*\n[ \t]*", re.DOTALL)
_JOINED_COMMENT = re.compile(r"(\\.)|(?<![0-9])%{1,9} ", re.DOTALL)


def simple_text(tex: str) -> str | None:
    """What `tex` prints, if it has no more markup than braces, ties, dashes and closing quotes."""
    if tex.isalnum() and tex.isascii():
        return tex
    if _NEEDS_PROCESSOR(tex) or has_address(tex):
        return None
    if "--" in tex or "''" in tex:
        tex = with_ligatures(tex)
    if "{" in tex or "}" in tex:
        if tex.count("{") > limits.NESTING:
            return None
        tex = tex.replace("{", "").replace("}", "")
    if "~" in tex:
        if _LOOSE_TILDE(tex):
            return None
        tex = tex.replace("~", NO_BREAK_SPACE)
    if "  " in tex:
        tex = single_spaced(tex)
    return composed(tex.strip(" "))


def composed(text: str) -> str:
    return text if text.isascii() else unicodedata.normalize("NFC", text)


def single_spaced(tex: str) -> str:
    return _BLANKS.sub(" ", tex) if "  " in tex or not tex.isprintable() else tex


def with_ligatures(text: str) -> str:
    return _LIGATURE.sub(lambda ligature: _LIGATURES[ligature[0]], text)


def close_quotes(text: str, open_quotes: int) -> tuple[str, int]:
    """`text` with a ’ for each ' that ends a quotation, and how many stay open. Apostrophes stay as typed."""
    pieces = []
    for index, piece in enumerate(text.split("‘")):
        open_quotes += index > 0
        closed = 0
        if open_quotes:
            piece, closed = _CLOSING_QUOTE.subn("’", piece, count=open_quotes)
        open_quotes -= closed
        pieces.append(piece)
    return "‘".join(pieces), open_quotes


def without_line_end_comments(tex: str) -> str:
    """For fields and .bbl items, where a % amid a line is a percent sign that nobody escaped."""
    return _LINE_END_COMMENT.sub(_outside_comment, tex) if "\n" in tex and "%" in tex else tex


def without_comments(tex: str) -> str:
    if "%" not in tex:
        return tex
    if "\n" not in tex and not tex.startswith("%"):
        return _JOINED_COMMENT.sub(_outside_comment, tex)
    return _COMMENT.sub(_outside_comment, tex + "\n")


def _outside_comment(found: re.Match[str]) -> str:
    if found[1]:
        return found[1]
    # A comment ends a control word, as a space would.
    before = found.string[max(found.start() - 40, 0) : found.start()]
    return " " if before[-1:].isalpha() and before.rpartition("\\")[2].isalpha() and "\\" in before else ""
