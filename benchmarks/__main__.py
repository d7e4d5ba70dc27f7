"""Prints the tables of docs/benchmarks.md."""

from __future__ import annotations

import argparse
import compileall
import tempfile
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TypeVar

from benchmarks.comparisons import COMPARISONS
from benchmarks.growth import GROWTHS
from benchmarks.measuring import Cost, Job, Unavailable, least_costs

_Variant = TypeVar("_Variant")


def _costs(make: Callable[[Path, _Variant], Job], variants: Sequence[_Variant], rounds: int) -> list[Cost]:
    with tempfile.TemporaryDirectory() as top:
        return least_costs([make(Path(tempfile.mkdtemp(dir=top)), variant) for variant in variants], rounds)


def _row(*cells: object) -> None:
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def _heading(*titles: str) -> None:
    print()
    _row(*titles)
    _row(*["---"] * len(titles))


def compare(word: str) -> None:
    _heading("work", "peer", "the peer's cost", "ours", "time ratio", "target")
    for work, peer, target, rounds, job in COMPARISONS:
        if word in work.lower():
            try:
                theirs, ours = _costs(job, (False, True), rounds)
            except Unavailable as reason:
                _row(work, peer, f"skipped: {reason}", "", "", "")
            else:
                ratio = ours.seconds / theirs.seconds
                _row(
                    work, peer, theirs, ours, f"{ratio:.2f}", f"{target:.2f}" + " (missed)" * (ratio > target)
                )


def grow(word: str) -> None:
    _heading("work", "sizes", "the smaller", "the larger", "time ratio")
    for work, unit, sizes, job in GROWTHS:
        if word in work.lower():
            small, large = _costs(job, sizes, 1)
            _row(
                work,
                f"{sizes[0]:,} and {sizes[1]:,} {unit}",
                small,
                large,
                f"{large.seconds / small.seconds:.1f}",
            )


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks")
    parser.add_argument("table", nargs="?", choices=("peers", "growth"), help="only this table")
    parser.add_argument("word", nargs="?", default="", help="only the rows whose work holds this word")
    arguments = parser.parse_args()
    # An installed package is compiled, as the peers are; a checkout may not be yet.
    for package in ("bibext", "sphinx_ext", "mkdocs_plugin"):
        compileall.compile_dir(Path(__file__).parent.parent / package, quiet=1)
    if arguments.table != "growth":
        compare(arguments.word.lower())
    if arguments.table != "peers":
        grow(arguments.word.lower())


if __name__ == "__main__":
    main()
