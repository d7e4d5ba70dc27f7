"""Breaks a value into lines. Widths count bytes, as the original's do."""

from __future__ import annotations

import re

from bibext.bib.decoding import encode
from bibext.clean.values import INDENT

# Never in a run of spaces that is kept, nor before what looks like the start of an entry.
_BREAK = re.compile(r"(?<=[^ ]) (?! |@ ?[A-Za-z]++ ?[{(])")


def wrap(head: str, value: str, width: int, indent_kept_lines: bool) -> str:
    """`head`, which is never broken, and then `value`. A `width` of 0 sets no limit."""
    text = head + value
    if not text.isascii():
        view = _wrap(_as_bytes(head), _as_bytes(value), width, indent_kept_lines)
        return view.encode("latin-1").decode("utf-8", "surrogateescape")
    return text if len(text) <= width and "\n" not in value else _wrap(head, value, width, indent_kept_lines)


def _as_bytes(text: str) -> str:
    return encode(text).decode("latin-1")


def _wrap(head: str, value: str, width: int, indent_kept_lines: bool) -> str:
    lines = []
    for line in value.split("\n"):
        lines.append(head + _filled(line, width - len(head), width) if line else "")
        head = INDENT if indent_kept_lines else ""
    return "\n".join(lines)


def _filled(text: str, room: int, width: int) -> str:
    if not width:
        return text
    lines = []
    start = 0
    while len(text) - start > room:
        end = text.rfind(" ", start, start + max(room, 0) + 1)
        while end > start and not _BREAK.match(text, end):
            end = text.rfind(" ", start, end)
        if end <= start:
            beyond = _BREAK.search(text, start)
            if not beyond:
                break
            end = beyond.start()
        lines.append(text[start:end])
        start, room = end + 1, width - len(INDENT)
    return f"\n{INDENT}".join([*lines, text[start:]])
