"""TeX text as plain Unicode, for sorting and matching."""

import re
import unicodedata

_MARKUP = re.compile(r"[\\{}$~`]|--|''")
_STROKES = str.maketrans({"ø": "o", "ł": "l", "đ": "d", "ð": "d", "ı": "i", "æ": "ae", "œ": "oe"})


def to_plain(tex: str) -> str:
    if _MARKUP.search(tex):
        from pylatexenc.latex2text import LatexNodes2Text

        tex = LatexNodes2Text().latex_to_text(tex)
    return unicodedata.normalize("NFC", re.sub(r"[ \t\r\n]+", " ", tex).strip())


def fold(tex: str) -> str:
    letters = unicodedata.normalize("NFKD", to_plain(tex).casefold())
    return "".join(c for c in letters if not unicodedata.combining(c)).translate(_STROKES)
