"""The text made so far, as runs that each have one look, and its folding into a tree."""

from __future__ import annotations

from itertools import groupby

from bibext.richtext import Face, Link, Node, Rich, Span, concat
from bibext.tex.prose import composed

# Faces, and the address of a link, from the outermost in.
Look = tuple[Face | str, ...]
_Run = tuple[Look, Node]
_SCRIPTS = (Face.SUB, Face.SUP)
_MOST_LAYERS = 12
# Stands for a formula or a citation where a character is asked for.
_OBJECT = "\ufffc"


def with_layer(look: Look, layer: Face | str) -> Look:
    """Scripts nest. Other faces do not, nor do links."""
    if isinstance(layer, str):
        return look if is_linked(look) else (*look, layer)
    if len(look) >= _MOST_LAYERS or (layer in look and layer not in _SCRIPTS):
        return look
    return (*look, layer)


def is_linked(look: Look) -> bool:
    return any(isinstance(layer, str) for layer in look)


class Output:
    def __init__(self) -> None:
        self.runs: list[_Run] = []
        self.last_char = ""

    def add_text(self, look: Look, text: str) -> None:
        if self.last_char == " ":
            text = text.lstrip(" ")
        if text:
            self.runs.append((look, text))
            self.last_char = text[-1]

    def add_rich(self, look: Look, text: Rich) -> None:
        for node in text:
            if isinstance(node, str):
                self.add_text(look, node)
            elif isinstance(node, Span):
                self.add_rich(with_layer(look, node.face), node.children)
            elif isinstance(node, Link):
                self.add_rich(with_layer(look, node.url), node.children)
            else:
                self.runs.append((look, node))
                self.last_char = _OBJECT

    def tail(self) -> str:
        """The last few words."""
        return "".join([node[-40:] if isinstance(node, str) else _OBJECT for _, node in self.runs[-4:]])

    def unskip(self, spaces: str = " \u00a0") -> None:
        """Take back the spaces at the end."""
        while self.runs and self.last_char in spaces:
            look, text = self.runs.pop()
            last = self.runs[-1][1] if self.runs else ""
            self.last_char = last[-1:] if isinstance(last, str) else _OBJECT
            if isinstance(text, str) and (kept := text.rstrip(spaces)):
                self.add_text(look, kept)

    def rich(self) -> Rich:
        return _folded(self.runs, 0)

    def stripped(self) -> Rich:
        """The whole text, without spaces around it."""
        self.unskip(" ")
        if self.runs and isinstance(first := self.runs[0][1], str) and first[0] == " ":
            self.runs[:1] = [(self.runs[0][0], first.lstrip(" "))] if first.strip(" ") else []
        return self.rich()


def _joined(nodes: list[Node]) -> Rich:
    strings = [node for node in nodes if isinstance(node, str)]
    if strings and len(strings) == len(nodes):
        return (composed("".join(strings)),)
    return tuple(composed(node) if isinstance(node, str) else node for node in concat(*nodes))


def _folded(runs: list[_Run], depth: int) -> Rich:
    if all(len(look) == depth for look, _ in runs):
        return _joined([node for _, node in runs])
    nodes: list[Node] = []
    for layer, members in groupby(runs, lambda run: run[0][depth] if len(run[0]) > depth else None):
        if layer is None:
            nodes += _joined([node for _, node in members])
        else:
            children = _folded(list(members), depth + 1)
            nodes.append(Link(layer, children) if isinstance(layer, str) else Span(layer, children))
    return tuple(nodes)
