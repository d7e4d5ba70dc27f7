"""Blocks in the one layout that bib2bib and bibtex2html print, with fields expanded, dropped or renamed."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from itertools import accumulate
from operator import attrgetter
from typing import NamedTuple

from bibext import limits
from bibext.bib.blocks import Block, Comment, Entry, Preamble, Record, StringDefinition
from bibext.bib.library import Library
from bibext.bib.syntax import Part
from bibext.selection.closure import Closure
from bibext.selection.inlining import Inliner

Value = Sequence[Part]


class Changes(NamedTuple):
    """Field names are in lower case."""

    expand_strings: bool = False
    expand_crossrefs: bool = False
    remove: Collection[str] = ()
    rename: Mapping[str, str] = {}


class Item(NamedTuple):
    """A block with its new fields, whose names are in lower case."""

    block: Block
    fields: list[tuple[str, Value]]


class Rewriter:
    """Some entries with the parents and @strings that they need, and all comments and preambles."""

    def __init__(self, library: Library, entries: Collection[Entry], changes: Changes) -> None:
        self._library = library
        self._changes = changes
        closure = Closure(library, entries, remove=changes.remove, keep_order=True)
        self.entries = closure.in_place
        if changes.expand_crossrefs:
            closure = Closure(library, entries, remove=set(changes.remove) - {"crossref"}, keep_order=True)
            self.entries = self._without_parents(entries, closure.in_place)
        self._strings = [] if changes.expand_strings else closure.strings
        self._inliner = Inliner(library.strings, closure.strings)

    def in_source_order(self) -> list[Block]:
        return sorted([*self._comments(), *self._definitions(), *self.entries], key=attrgetter("position"))

    def ending_with(self, entries: Iterable[Entry]) -> list[Block]:
        """The comments, the preambles and the @strings, and then `entries`."""
        return [*self._comments(), *self._definitions(), *entries]

    def bare(self) -> list[Block]:
        """The @strings and the entries alone."""
        return [*self._strings, *self.entries]

    def items(self, blocks: Iterable[Block]) -> Iterator[Item]:
        """The blocks' new contents, right for a file that holds them in this order."""
        defined: dict[str, Block] = {}
        for block in blocks:
            fields = list(self._fields(block, defined)) if isinstance(block, Record) else []
            if isinstance(block, StringDefinition):
                defined.update((name, block) for name, _ in fields)
            yield Item(block, fields)

    def _without_parents(self, chosen: Collection[Entry], linked: list[Entry]) -> list[Entry]:
        """`chosen`, and the entries that the fields they inherit refer to."""
        remove = {*self._changes.remove, "crossref"}
        parents = {parent for entry in linked for parent in lineage(self._library, entry)[1:]}
        return Closure(
            self._library, [*chosen, *set(linked) - parents], remove=remove, keep_order=True
        ).in_place

    def _comments(self) -> list[Comment]:
        return [block for block in self._library.blocks if isinstance(block, Comment) and block.is_command]

    def _definitions(self) -> list[Record]:
        return [*self._library.preambles, *self._strings]

    def _fields(self, block: Record, defined: Mapping[str, Block]) -> Iterator[tuple[str, Value]]:
        remove, rename = (
            (self._changes.remove, self._changes.rename) if isinstance(block, Entry) else ((), {})
        )
        for name, parts, owner in self._written(block):
            if name not in remove:
                if self._changes.expand_strings or self._is_displaced(parts, owner, defined):
                    parts = self._inliner.parts(parts, owner)
                yield rename.get(name, name), parts

    def _is_displaced(self, parts: Value, owner: Block, defined: Mapping[str, Block]) -> bool:
        """Whether a @string of this value would mean something else at the value's new place."""
        for kind, text in parts:
            seen = kind == "macro" and self._library.strings.before(text, owner)
            if seen and defined.get(text.lower()) is not seen.block:
                return True
        return False

    def _written(self, block: Record) -> list[tuple[str, Value, Record]]:
        """Each field's name and value, and the block that it is written in."""
        own: list[tuple[str, Value, Record]] = [
            (f.name.lower(), f.parts, block) for f in block.written_fields
        ]
        if not self._changes.expand_crossrefs or not isinstance(block, Entry):
            return own
        taken = {"crossref", "ids", *(name for name, _, _ in own)}
        fields = [field for field in own if field[0] != "crossref"]
        for parent in lineage(self._library, block)[1:]:
            for field in parent.written_fields:
                if field.name.lower() not in taken:
                    taken.add(field.name.lower())
                    fields.append((field.name.lower(), field.parts, parent))
        return fields


def lineage(library: Library, entry: Entry) -> list[Entry]:
    """The entry, its crossref parent, that one's parent, and so on."""
    line = {entry: None}
    while len(line) <= limits.NESTING and "crossref" in entry.text.lower():
        parent = library.get(library.own_fields(entry).get("crossref", ""))
        if parent is None or parent in line:
            break
        line[entry := parent] = None
    return list(line)


def item_text(item: Item) -> str:
    return laid_out(item.block, [(name, value_text(parts)) for name, parts in item.fields])


def value_text(parts: Value) -> str:
    return " # ".join([f"{{{text}}}" if kind in ("braced", "quoted") else text for kind, text in parts])


def laid_out(block: Block, fields: Sequence[tuple[str, str]], head: tuple[str, str] | None = None) -> str:
    """The text of a block. Its fields, and perhaps its type and key, are given as they are to be printed."""
    if isinstance(block, Entry):
        lines = "".join([f",\n  {name} = {value}" for name, value in fields])
        # Only within parentheses may a key hold a closing brace.
        opener, closer = "()" if "}" in block.key else "{}"
        entry_type, key = head or (block.type, block.key)
        return f"@{entry_type}{opener}{key}{lines or ','}\n{closer}"
    if isinstance(block, Preamble):
        return "\n\n".join(f"@preamble{{{value}}}" for _, value in fields)
    if isinstance(block, StringDefinition):
        return "\n\n".join(f"@string{{{name} = {value}}}" for name, value in fields)
    return comment(re.sub(r"\A[^{(]*.|[})]\s*\Z", "", block.text))


def comment(text: str) -> str:
    """A @comment that every reader skips whole. BibTeX would take an `@` in it for the start of an entry."""
    depths = accumulate(1 if brace == "{" else -1 for brace in re.findall(r"[{}]", text))
    if text.count("{") != text.count("}") or any(depth < 0 for depth in depths):
        text = text.replace("{", "(").replace("}", ")")
    return f"@comment{{{text.replace('@', '[at]')}}}"
