"""Running a list through its style, with year suffixes that hold across the site."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace

from bibext.bib.blocks import Entry
from bibext.diagnostics import BibextError
from bibext.selection.sorting import sort_entries
from bibext.site.listing import Listing
from bibext.site.project import Project
from bibext.styles.base import BatchStyle, Cluster, Labelling, Style, StyledEntry, StyledList, StyleRequest
from bibext.styles.builtin.authors import cited_authors
from bibext.styles.loader import load_style
from bibext.tex.plain import fold


class Stylist:
    def __init__(self, project: Project) -> None:
        self._project = project
        self._author_year = project.settings.reference_style == "author_year"
        self._results: dict[object, StyledList] = {}
        self._unlabelled: set[Style] = set()
        self._shown: dict[Entry, None] = {}
        self._namesakes: dict[Entry, list[Entry]] | None = None

    def apply_limit(self, listing: Listing) -> None:
        options = listing.options
        if options.limit is None or len(listing.entries) <= options.limit:
            return
        if options.sort == ():
            ordered = [
                styled.entry for styled in self._run(self._style(listing), listing, listing.entries).entries
            ]
        else:
            ordered = self._sorted(listing)
        kept = set(ordered[: options.limit])
        listing.entries = [entry for entry in listing.entries if entry in kept]

    def prepare(self, listings: Iterable[Listing], unlisted: Sequence[Entry], fallback: Listing) -> None:
        """Take note of all the site's lists, and of the works to be shown `alone`."""
        project = self._project
        requests: dict[Style, list[StyleRequest]] = {}
        for listing in listings:
            self._shown.update(dict.fromkeys(listing.entries))
            request = StyleRequest(
                project.library, listing.entries, project.tex, listing.report, listing.clusters
            )
            requests.setdefault(self._style(listing), []).append(request)
        if unlisted:
            singly = StyleRequest(project.library, unlisted, project.tex, fallback.report, standalone=True)
            requests.setdefault(self._style(fallback), []).append(singly)
        for style, its_requests in requests.items():
            if isinstance(style, BatchStyle):
                style.prepare([request for request in its_requests if request.entries])

    def format(self, listing: Listing) -> StyledList:
        """The list's entries in their final order."""
        style = self._style(listing)
        result = self._run_with_namesakes(style, listing)
        if result.labelling is Labelling.NONE and style not in self._unlabelled:
            self._unlabelled.add(style)
            result = self._run_with_namesakes(style, listing)
        by_entry = {styled.entry: styled for styled in result.entries}
        own = set(listing.entries)
        order = (
            [entry for entry in by_entry if entry in own]
            if listing.options.sort == ()
            else self._sorted(listing)
        )
        return replace(result, entries=[by_entry[entry] for entry in order if entry in by_entry])

    def alone(self, entry: Entry, listing: Listing) -> StyledEntry | None:
        """An entry that no list holds, in the style of `listing`."""
        return next(iter(self._run(self._style(listing), listing, [entry]).entries), None)

    def restyled(self, listing: Listing, name: str) -> StyledList:
        return self._run(self._project.style(name, "", listing.report), listing, listing.entries)

    def _style(self, listing: Listing) -> Style:
        name, folder = listing.options.style, listing.request.folder
        project = self._project
        return project.style(name or project.settings.default_style, folder if name else "", listing.report)

    def _sorted(self, listing: Listing) -> list[Entry]:
        return sort_entries(listing.entries, listing.options.sort or (), self._project.library.fields)

    def _run_with_namesakes(self, style: Style, listing: Listing) -> StyledList:
        """A style can letter 2020a and 2020b alike in every list only if it sees both in each."""
        entries = listing.entries
        if self._author_year or style in self._unlabelled:
            namesakes = self._find_namesakes()
            groups = {id(group): group for entry in entries if (group := namesakes.get(entry))}
            entries = list(
                dict.fromkeys([*entries, *(other for group in groups.values() for other in group)])
            )
        return self._run(style, listing, entries, listing.clusters)

    def _find_namesakes(self) -> dict[Entry, list[Entry]]:
        if self._namesakes is None:
            alike: dict[tuple[str, str], list[Entry]] = {}
            for entry in self._shown:
                fields = self._project.library.fields(entry)
                alike.setdefault((fold(cited_authors(fields, entry.key)), fields.get("year", "")), []).append(
                    entry
                )
            self._namesakes = {entry: group for group in alike.values() if len(group) > 1 for entry in group}
        return self._namesakes

    def _run(
        self, style: Style, listing: Listing, entries: Sequence[Entry], clusters: Sequence[Cluster] = ()
    ) -> StyledList:
        if not entries:
            return StyledList((), Labelling.NUMBERS)
        options, project = listing.options, self._project
        padded = len(entries) > len(listing.entries)
        reordered = options.sort != () or options.group_by or options.search
        standalone = bool(padded or reordered or options.highlight or options.max_authors)
        identity = (style, tuple(entries), tuple(clusters), standalone)
        if identity not in self._results:
            request = StyleRequest(
                project.library, entries, project.tex, listing.report, clusters, self._author_year, standalone
            )
            try:
                self._results[identity] = style.format(request)
            except BibextError as error:
                listing.report(error.diagnostic)
                self._results[identity] = load_style("plain").format(request)
        return self._results[identity]
