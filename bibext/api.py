"""The public Python API: thin, stable names over the internal modules."""

from __future__ import annotations

import builtins
import logging
import os
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from types import MappingProxyType
from urllib.parse import quote

from bibext.bib import blocks
from bibext.diagnostics import BibextError, Code, Diagnostic, Severity
from bibext.html.inline import escape
from bibext.html.render import Renderer
from bibext.richtext import plain
from bibext.selection import closure
from bibext.selection.filters import Subject, parse_filter
from bibext.site.cited import KeyFinder
from bibext.site.findings import Findings
from bibext.site.options import parse_options, with_defaults
from bibext.site.project import Project
from bibext.site.settings import load_settings
from bibext.site.single import single_list
from bibext.site.view import GroupView, ListView

__all__ = [
    "BibextError",
    "Bibliography",
    "Entry",
    "Reference",
    "extract",
    "filter",
    "format",
    "read",
    "render",
]

_PathArgument = str | os.PathLike[str]
_CHOOSING_OPTIONS = {"files", "all", "cited", "notcited", "filter", "scope", "aux", "keys", "exclude"}
_LOGGER = logging.getLogger("bibext")


@dataclass(frozen=True)
class Entry:
    """One work. `fields` are TeX text by lower-case name, with strings expanded and parents inherited."""

    key: str
    type: str
    fields: Mapping[str, str]
    file: str
    line: int


@dataclass(frozen=True)
class Reference:
    """An entry as a style prints it. `label` is empty in an author-year style."""

    key: str
    label: str
    text: str
    html: str


class Bibliography:
    """Entries in order, to iterate over or to look up by key. `read` and `filter` make one."""

    def __init__(self, project: Project, entries: Iterable[blocks.Entry]) -> None:
        self._project = project
        self._entries = dict.fromkeys(entries)

    def __len__(self) -> int:
        return len(self._entries)

    def __iter__(self) -> Iterator[Entry]:
        return map(self._public, self._entries)

    def __contains__(self, key: str) -> bool:
        return self._project.library.get(key) in self._entries

    def __getitem__(self, key: str) -> Entry:
        entry = self._project.library.get(key)
        if entry is None or entry not in self._entries:
            raise KeyError(key)
        return self._public(entry)

    def _public(self, entry: blocks.Entry) -> Entry:
        self._report_problems([entry])
        fields = MappingProxyType(self._project.library.fields(entry))
        return Entry(entry.key, entry.type, fields, entry.file, entry.line)

    def _report_problems(self, entries: Iterable[blocks.Entry]) -> None:
        for entry in entries:
            for problem in self._project.library.problems(entry):
                self._project.report(problem)


def read(
    *files: _PathArgument, encoding: str | None = None, macros: Iterable[_PathArgument] = ()
) -> Bibliography:
    """The entries of files, globs or URLs. `macros` are files of TeX macros."""
    macro_files = [macros] if isinstance(macros, str | os.PathLike) else list(macros)
    settings = load_settings({"bibfiles": files, "encoding": encoding, "macros": macro_files})
    findings = Findings(_log)

    def report(finding: Diagnostic) -> None:
        if finding.severity is Severity.ERROR:
            _refuse(finding)
        findings(finding)

    project = Project(settings, [os.getcwd()], report)
    # An error must be raised each time, and the project's own report passes a finding on only once.
    project.report = report
    for fault in project.library.faults:
        report(fault)
    return Bibliography(project, project.works)


def filter(
    bibliography: Bibliography, condition: str = "", *, keys: Iterable[str] | None = None
) -> Bibliography:
    """The entries that meet `condition`. With `keys`, only those, and in that order."""
    project = bibliography._project
    entries: Iterable[blocks.Entry] = bibliography._entries
    if keys is not None:
        finder = KeyFinder(project, ())
        targets = (finder.target(key, _refuse) for key in ([keys] if isinstance(keys, str) else keys))
        entries = [target.entry for target in targets if target and target.entry in bibliography._entries]
    if condition:
        test = parse_filter(condition)

        def holds(entry: blocks.Entry) -> bool:
            return test.matches(Subject(entry.key, entry.type, project.library.fields(entry)), project.report)

        entries = builtins.filter(holds, entries)
    return Bibliography(project, entries)


def format(bibliography: Bibliography, style: str = "plain", *, sort: str = "") -> list[Reference]:
    """The entries as `style` prints them, in its order or that of `sort`."""
    view = _view(bibliography, {"style": style, "sort": sort, "links": "none"})
    to_html = _renderer(bibliography).text
    return [
        Reference(entry.key, plain(entry.label), plain(entry.text), str(to_html(entry.text)))
        for entry in view.root.all_entries()
    ]


def render(bibliography: Bibliography, style: str = "plain", **options: str | int | bool) -> str:
    """The HTML of a list. `options` are the list options that say how it looks, with `_` for `-`."""
    if choosers := options.keys() & _CHOOSING_OPTIONS:
        raise BibextError(
            Code.OPTION, f"render takes no {min(choosers)!r}; choose entries with bibext.filter"
        )
    view = _view(bibliography, {"style": style} | {name: str(value) for name, value in options.items()})
    return _renderer(bibliography, view).list(view, _heading)


def extract(bibliography: Bibliography, *, remove: Iterable[str] = (), expand: bool = False) -> str:
    """The entries as .bib text, with the strings, preambles and parents that they need."""
    removed = [remove] if isinstance(remove, str) else list(remove)
    return closure.extract(
        bibliography._project.library, bibliography._entries, remove=removed, expand=expand
    )


def _view(bibliography: Bibliography, written: Mapping[str, str]) -> ListView:
    options = with_defaults(parse_options(written.items(), _refuse), {})
    bibliography._report_problems(bibliography._entries)
    return single_list(bibliography._project, list(bibliography._entries), options)


def _renderer(bibliography: Bibliography, view: ListView | None = None) -> Renderer:
    def file_url(url: str) -> str:
        """With no site to publish it in, a download travels inside its link."""
        download = view and view.download
        return (
            f"data:text/x-bibtex,{quote(download.content)}"
            if download and url == download.url
            else quote(url)
        )

    return Renderer(lambda page, anchor: f"#{anchor}", file_url, bibliography._project.report)


def _heading(group: GroupView, depth: int) -> str:
    return f'<h{depth + 1} id="{group.anchor}">{escape(group.title)}</h{depth + 1}>'


def _log(finding: Diagnostic) -> None:
    _LOGGER.log(logging.INFO if finding.severity is Severity.INFO else logging.WARNING, "%s", finding)


def _refuse(finding: Diagnostic) -> None:
    raise BibextError(finding.code, finding.message, finding.file, finding.line)
