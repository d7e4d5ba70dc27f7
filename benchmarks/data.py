"""Seeded bibliographies of any size."""

from __future__ import annotations

import random
from pathlib import Path

DOI_PREFIX = "10.5555/"
YEARS = range(1990, 2026)
_SYLLABLES = (
    "al",
    "ber",
    "cor",
    "den",
    "el",
    "fin",
    "gor",
    "hal",
    "in",
    "ka",
    "lo",
    "mer",
    "na",
    "or",
    "ri",
    "tan",
)
_ACCENTED = (r"{\"u}", r"{\'e}", "ø", "č")


def key(number: int) -> str:
    return f"work{number}"


def write_bibliography(path: Path, count: int, abstract_words: int = 0) -> None:
    chance = random.Random(0)

    def word() -> str:
        accent = chance.choice(_ACCENTED) if chance.random() < 0.03 else ""
        return "".join(chance.choices(_SYLLABLES, k=chance.randint(2, 3))) + accent

    words = [word() for _ in range(5000)]
    people = [f"{word().capitalize()}, {word().capitalize()}" for _ in range(max(count // 2, 10))]

    def phrase(length: int) -> str:
        return " ".join(chance.choices(words, k=length)).capitalize()

    venues = [phrase(4) for _ in range(200)]
    with path.open("w", encoding="utf-8") as file:
        for number in range(count):
            kind, venue = chance.choice((("article", "journal"), ("inproceedings", "booktitle")))
            page = chance.randint(1, 900)
            fields = {
                "author": " and ".join(chance.sample(people, chance.randint(1, 5))),
                "title": f"{phrase(5)} of {{{phrase(1)}}} {phrase(2).lower()}",
                venue: chance.choice(venues),
                "volume": chance.randint(1, 60),
                "pages": f"{page}--{page + chance.randint(1, 30)}",
                "year": chance.choice(YEARS),
                "doi": f"{DOI_PREFIX}{number}",
                "abstract": phrase(abstract_words),
            }
            lines = "".join(f"  {name} = {{{value}}},\n" for name, value in fields.items() if value)
            file.write(f"@{kind}{{{key(number)},\n{lines}}}\n\n")
