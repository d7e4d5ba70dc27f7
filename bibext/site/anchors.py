"""Ids for entries, groups and citations. One depends on its key alone, unless that repeats on a page."""

from __future__ import annotations

import re

_UNSAFE = re.compile(r"[^A-Za-z0-9_]")


def slug(text: str) -> str:
    """`text` in ASCII letters, digits, `_` and `-`. No two texts give the same slug."""
    return _UNSAFE.sub(lambda found: "--" if found[0] == "-" else f"-{ord(found[0]):x}-", text)


class Anchors:
    """The ids of one output file."""

    def __init__(self) -> None:
        self._uses: dict[str, int] = {}

    def __contains__(self, anchor: str) -> bool:
        return anchor in self._uses

    def claim(self, wanted: str) -> str:
        anchor = wanted
        while anchor in self._uses:
            self._uses[wanted] += 1
            anchor = f"{wanted}-{self._uses[wanted]}"
        self._uses[anchor] = 1
        return anchor
