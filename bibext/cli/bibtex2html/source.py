"""BibTeX source as HTML, with its keys, parents, @strings and addresses linked."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Iterator

from markupsafe import Markup

from bibext.bib.blocks import Entry, StringDefinition
from bibext.bib.library import Library
from bibext.bib.syntax import Part
from bibext.cli.bibtex2html.addresses import anchor, fragment
from bibext.cli.bibtex2html.links import href, targets
from bibext.html.inline import escape
from bibext.richtext import is_safe_url
from bibext.selection.rewriting import Item, Value, item_text, laid_out, value_text

_SCHEMES = ("http://", "https://", "ftp://")


class SourceWriter:
    """`present` are the entries that have an anchor on the page. `key_url` may give no address."""

    def __init__(
        self,
        library: Library,
        present: Collection[Entry],
        link_fields: Collection[str],
        key_url: Callable[[Entry], str],
    ) -> None:
        self._library = library
        self._present = present
        self._link_fields = link_fields
        self._key_url = key_url
        self._taken = {anchor(entry.key) for entry in present}
        self._strings: set[str] = set()

    def anchored(self, items: Iterable[Item]) -> Iterator[tuple[str, Markup]]:
        """Each item's anchor, if it has one, and its text."""
        for item in items:
            name = ""
            if isinstance(item.block, Entry):
                name = anchor(item.block.key)
            elif isinstance(item.block, StringDefinition) and item.fields:
                name = self._claim(item.fields[0][0])
            yield name, self.text(item)

    def text(self, item: Item) -> Markup:
        block = item.block
        if not item.fields and not isinstance(block, Entry):
            return Markup(escape(item_text(item)))
        fields = [(escape(name), self._value(name, parts)) for name, parts in item.fields]
        if not isinstance(block, Entry):
            return Markup(laid_out(block, fields))
        return Markup(laid_out(block, fields, (escape(block.type), _linked(block.key, self._key_url(block)))))

    def _claim(self, string: str) -> str:
        if string in self._taken:
            return ""
        self._taken.add(string)
        self._strings.add(string)
        return string

    def _value(self, name: str, parts: Value) -> str:
        if len(parts) == 1 and parts[0].kind != "macro":
            url = self._url(name, parts[0].text)
            return f"{{{_linked(parts[0].text, url)}}}" if url else escape(value_text(parts))
        return " # ".join(map(self._part, parts))

    def _part(self, part: Part) -> str:
        if part.kind == "macro" and part.text.lower() in self._strings:
            return _linked(part.text, fragment(part.text.lower()))
        return escape(value_text([part]))

    def _url(self, name: str, text: str) -> str:
        if name == "crossref":
            parent = self._library.get(text.strip())
            return fragment(parent.key) if parent and parent in self._present else ""
        if text.startswith(_SCHEMES) or (name in self._link_fields and name != "abstract"):
            return next((href(url) for url in targets(text) if is_safe_url(url)), "")
        return ""


def _linked(text: str, url: str) -> str:
    return f'<a href="{escape(url)}">{escape(text)}</a>' if url else escape(text)
