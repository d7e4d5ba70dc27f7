"""Nodes that hold the places of citations and lists until the whole site has been read.

Once its page is recorded, each has the attributes `page` and `item`, its index among the page's items.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

from docutils import nodes

if TYPE_CHECKING:
    from sphinx.application import Sphinx
    from sphinx.writers.html5 import HTML5Translator


class citation_marker(nodes.inline):
    """Until its page is recorded, `citation` has what the role said."""


class list_marker(nodes.container):
    """Until its page is recorded, `request` has what the directive said. It may hold a header."""


class page_end(nodes.comment):
    """Where the footnotes go that have no list."""


class rendered_html(nodes.Inline, nodes.TextElement):
    """Markup in `html`. Unlike a raw node's, its text is plain, as the search index and titles need it."""


def _visit_rendered_html(translator: HTML5Translator, node: rendered_html) -> None:
    translator.body.append(node["html"])
    raise nodes.SkipNode


def register(app: Sphinx) -> None:
    for node in citation_marker, list_marker, page_end:
        app.add_node(node)
    app.add_node(rendered_html, html=(_visit_rendered_html, None))
