"""One list on its own, for callers that have no site."""

from __future__ import annotations

from collections.abc import Sequence

from bibext.bib.blocks import Entry
from bibext.site.anchors import Anchors
from bibext.site.citing import Citer
from bibext.site.layout import Layout
from bibext.site.listing import Listing
from bibext.site.nearest import ListFinder
from bibext.site.options import ListOptions
from bibext.site.pages import Host, ListRequest, Page
from bibext.site.presenting import Presenter
from bibext.site.project import Project
from bibext.site.styling import Stylist
from bibext.site.view import ListView


def single_list(project: Project, entries: Sequence[Entry], options: ListOptions) -> ListView:
    """The view of `entries`, which are in citation order."""
    request = ListRequest()
    page = Page("", "", (request,))
    listing = Listing(page, 0, request, options, project.report, list(entries))
    stylist = Stylist(project)
    stylist.apply_limit(listing)
    stylist.prepare([listing], (), listing)
    Layout(project, Host(), stylist).lay_out(listing, Anchors())
    citer = Citer(project, stylist, ListFinder([page]), listing)
    return Presenter(project, listing, citer.resolved).view()
