"""Sphinx and MkDocs projects that differ only in the name of their plugin."""

from __future__ import annotations

import random
import shutil
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path

from benchmarks.data import key, write_bibliography
from benchmarks.measuring import Job, ours

CITATIONS_ON_A_PAGE = 20


@dataclass(frozen=True)
class Size:
    entries: int = 5000
    pages: int = 100
    abstract_words: int = 0

    def write_pages(self, folder: Path, suffix: str, form: str, citation: str) -> None:
        """`form` is a page with `{number}` and `{text}`, and `citation` has `{}` for a key."""
        folder.mkdir(parents=True, exist_ok=True)
        for number, keys in enumerate(self._cited_keys()):
            text = "\n\n".join(f"A claim, and its source {citation.format(each)}." for each in keys)
            (folder / f"page{number}{suffix}").write_text(form.format(number=number, text=text))

    def _cited_keys(self) -> Iterator[list[str]]:
        chance = random.Random(1)
        for _ in range(self.pages):
            yield [key(number) for number in chance.sample(range(self.entries), CITATIONS_ON_A_PAGE)]


def sphinx_build(folder: Path, extension: str, size: Size, list_on_each_page: bool = False) -> Job:
    """A cold build. One page lists every entry, unless each page lists its own."""
    own_list = "\n\n.. bibliography::\n   :filter: docname in docnames" * list_on_each_page
    size.write_pages(folder, ".rst", "Page {number}\n=========\n\n{text}" + own_list + "\n", ":cite:p:`{}`")
    write_bibliography(folder / "refs.bib", size.entries, size.abstract_words)
    (folder / "conf.py").write_text(f"extensions = [{extension!r}]\nbibtex_bibfiles = ['refs.bib']\n")
    (folder / "index.rst").write_text("Top\n===\n\n.. toctree::\n   :glob:\n\n   *\n")
    if not list_on_each_page:
        (folder / "references.rst").write_text("References\n==========\n\n.. bibliography::\n   :all:\n")
    command = [str(ours("sphinx-build")), "-q", ".", "_build"]
    output = f"_build/{'page0' if list_on_each_page else 'references'}.html"
    return Job(
        command, folder, output, "10.5555/", lambda: shutil.rmtree(folder / "_build", ignore_errors=True)
    )


def after_touching_a_page(cold: Job) -> Job:
    def touch() -> None:
        if not (cold.folder / "_build").exists():
            cold.measure()
        (cold.folder / "page0.rst").touch()

    return replace(cold, prepare=touch)


def mkdocs_build(folder: Path, plugin: str, size: Size) -> Job:
    """Both plugins give each page a list of the works that it cites."""
    size.write_pages(folder / "docs", ".md", "# Page {number}\n\n{text}\n", "[@{}]")
    write_bibliography(folder / "refs.bib", size.entries, size.abstract_words)
    plugins = f"plugins:\n  - {plugin}:\n      bib_file: refs.bib\n"
    (folder / "mkdocs.yml").write_text(f"site_name: Test\nmarkdown_extensions: [footnotes]\n{plugins}")
    return Job([ours("mkdocs"), "build", "-q"], folder, "site/page0/index.html", "10.5555/")
