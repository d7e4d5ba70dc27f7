"""The same work at two sizes, to show that its cost grows no faster than its input."""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from benchmarks.data import key, write_bibliography
from benchmarks.measuring import Job, ours
from benchmarks.sites import Size, mkdocs_build, sphinx_build

_WORDS_IN_AN_ABSTRACT = 130


class Growth(NamedTuple):
    work: str
    unit: str
    sizes: tuple[int, int]
    job: Callable[[Path, int], Job]


def _command(name: str, *arguments: str, output: str, abstract_words: int = 0) -> Callable[[Path, int], Job]:
    def job(folder: Path, entries: int) -> Job:
        write_bibliography(folder / "refs.bib", entries, abstract_words)
        (folder / "paper.aux").write_text("\\citation{*}\n\\bibstyle{plain}\n\\bibdata{refs}\n")
        return Job([ours(name), *arguments], folder, output, key(entries - 1))

    return job


def _sphinx(folder: Path, entries: int) -> Job:
    return sphinx_build(folder, "bibext.sphinx", Size(entries))


def _sphinx_pages(folder: Path, pages: int) -> Job:
    return sphinx_build(folder, "bibext.sphinx", Size(pages=pages), list_on_each_page=True)


def _sphinx_abstracts(folder: Path, entries: int) -> Job:
    return sphinx_build(folder, "bibext.sphinx", Size(entries, 100, _WORDS_IN_AN_ABSTRACT), True)


def _mkdocs(folder: Path, entries: int) -> Job:
    return mkdocs_build(folder, "bibext", Size(entries))


def _mkdocs_pages(folder: Path, pages: int) -> Job:
    return mkdocs_build(folder, "bibext", Size(pages=pages))


def _with_abstracts(name: str, *arguments: str, output: str) -> Growth:
    job = _command(name, *arguments, "refs.bib", output=output, abstract_words=_WORDS_IN_AN_ABSTRACT)
    return Growth(" ".join([name, *arguments]), "entries with abstracts", (10_000, 100_000), job)


GROWTHS = [
    Growth("Sphinx, all listed", "entries", (5000, 50_000), _sphinx),
    Growth("MkDocs", "entries", (5000, 50_000), _mkdocs),
    Growth("nbibtex", "entries", (5000, 50_000), _command("nbibtex", "paper", output="paper.bbl")),
    Growth("bibclean", "entries", (5000, 50_000), _command("bibclean", "refs.bib", output="stdout")),
    Growth("Sphinx, a list on each page", "pages", (100, 500), _sphinx_pages),
    Growth("MkDocs, a list on each page", "pages", (100, 500), _mkdocs_pages),
    Growth("Sphinx, a list on each page", "entries with abstracts", (10_000, 100_000), _sphinx_abstracts),
    _with_abstracts("bib2bib", "-s", "year", output="stdout"),
    _with_abstracts("bibtex2html", output="refs.html"),
]
