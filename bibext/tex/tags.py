"""HTML, JATS and MathML tags as TeX. A tag that is unknown or has no partner is text."""

from __future__ import annotations

import re
from typing import NamedTuple

from bibext import limits


def _spellings(sign: str, word: str) -> str:
    return rf"(?:\$(?:\\{word}|{sign})\$|\{{\\text{word}\}}|\\text{word}(?:\{{\}}| )?|\{{{sign}\}}|{sign})"


_TAG = re.compile(
    rf"{_spellings('<', 'less')}(?P<closing>/?)"
    r"(?P<brace>\{)?(?P<prefix>[a-z]+:)?(?P<name>[A-Za-z][A-Za-z0-9-]*)(?(brace)\})"
    r"""(?P<attributes>(?: [\w:{}-]+ ?= ?(?:"[^"<>]*"|'[^'<>]*'|[\w:/.%-]+))*) ?(?P<empty>/?)"""
    + _spellings(">", "greater")
)
_HREF = re.compile(r"""href ?= ?["']?([^"' ]+)""")
_COMMANDS = {
    name: command
    for command, names in {
        "\\emph": "i em italic it cite var",
        "\\textbf": "b strong bold",
        "\\textsubscript": "sub inf subscript",
        "\\textsuperscript": "sup superscript",
        "\\textsc": "scp sc small-caps smallcaps",
        "\\texttt": "tt code monospace kbd",
        "\\underline": "u underline",
        "\\overline": "ovl overline",
        "": "span font small roman named-content styled-content inline-formula formula alternatives a"
        " ext-link uri xref emphasis",
    }.items()
    for name in names.split()
}
_BLOCKS = frozenset(("p", "br", "div", "sec", "title", "abstract", "list", "list-item", "ul", "ol", "li"))
_HEADINGS = frozenset(("h1", "h2", "h3", "h4"))
_MATHML = {
    **dict.fromkeys(("mrow", "mstyle", "semantics", "mpadded", "mn", "mo", "mi", "menclose"), "%s"),
    **dict.fromkeys(("annotation", "annotation-xml", "mphantom", "none", "mprescripts"), ""),
    "math": r"\ensuremath{%s}",
    "mtext": r"\text{%s}",
    "mspace": r"\,",
    "msqrt": r"\sqrt{%s}",
    "mfenced": "(%s)",
    "mmultiscripts": "%s",
}
# Elements whose children are their operands.
_LAYOUTS = {
    "msub": "{%s}_{%s}",
    "munder": "{%s}_{%s}",
    "msup": "{%s}^{%s}",
    "mover": "{%s}^{%s}",
    "msubsup": "{%s}_{%s}^{%s}",
    "munderover": "{%s}_{%s}^{%s}",
    "mfrac": r"\frac{%s}{%s}",
}
_OVER = {"¯": "bar", "‾": "bar", "―": "bar", "^": "hat", "ˆ": "hat", "~": "tilde", "˜": "tilde", "→": "vec"}
_VARIANTS = {"normal": "mathrm", "bold": "mathbf", "double-struck": "mathbb", "script": "mathcal"}
_DOCUMENT = re.compile(r"\\begin\{document\}(.*)\\end\{document\}")
_INVISIBLE = dict.fromkeys(range(0x2061, 0x2065))


class _Element(NamedTuple):
    name: str
    attributes: str
    written: str
    # The TeX of each child, with its element's name. Text has no name.
    children: list[tuple[str, str]]


def without_tags(field: str) -> str:
    stack = [_Element("", "", "", [])]
    start = 0
    for tag in _TAG.finditer(field):
        name = tag["name"].lower()
        if not (tag["prefix"] or _is_known(name)) or len(stack) > limits.NESTING:
            continue
        stack[-1].children.append(("", field[start : tag.start()]))
        start = tag.end()
        element = _Element(name, tag["attributes"], "" if tag["prefix"] else tag[0], [])
        if tag["closing"]:
            _close(stack, element)
        elif tag["empty"] or name == "br":
            stack[-1].children.append((name, _converted(element)))
        else:
            stack.append(element)
    stack[-1].children.append(("", field[start:]))
    return "".join(_unclosed(element) for element in stack)


def _is_known(name: str) -> bool:
    return any(
        name in table for table in (_COMMANDS, _BLOCKS, _HEADINGS, _MATHML, _LAYOUTS, ("tex-math", "tex"))
    )


def _unclosed(element: _Element) -> str:
    return element.written + "".join(tex for _, tex in element.children)


def _close(stack: list[_Element], closing: _Element) -> None:
    if not any(element.name == closing.name for element in stack):
        stack[-1].children.append(("", closing.written))
        return
    while (element := stack.pop()).name != closing.name:
        stack[-1].children.append(("", _unclosed(element)))
    stack[-1].children.append((element.name, _converted(element)))


def _converted(element: _Element) -> str:
    name = element.name
    inner = "".join(tex for _, tex in element.children)
    if name in _MATHML or name in _LAYOUTS:
        return _math(element, inner.strip())
    if name == "alternatives":
        return next((tex for child, tex in element.children if child and tex), inner)
    if name in ("tex-math", "tex"):
        return document[1] if (document := _DOCUMENT.search(inner[:10_000])) else inner
    if name in _BLOCKS or name in _HEADINGS:
        return f" {inner} "
    if address := _HREF.search(element.attributes):
        return f"\\href{{{address[1]}}}{{{inner}}}"
    command = _COMMANDS.get(name, "")
    if "small-caps" in element.attributes:
        command = "\\textsc"
    elif "italic" in element.attributes.lower():
        command = "\\emph"
    return f"{command}{{{inner}}}"


def _math(element: _Element, inner: str) -> str:
    name = element.name
    operands = [tex for child, tex in element.children if child]
    if name == "mover" and len(operands) == 2 and operands[1] in _OVER:
        return f"\\{_OVER[operands[1]]}{{{operands[0]}}}"
    if name == "mmultiscripts":
        return _multiscripts([(child, tex) for child, tex in element.children if child])
    if name in _LAYOUTS:
        return _LAYOUTS[name] % tuple(operands) if len(operands) == _LAYOUTS[name].count("%s") else inner
    if name == "mi":
        font = next((font for word, font in _VARIANTS.items() if word in element.attributes), "")
        font = font or ("mathrm" if len(inner) > 1 else "")
        return f"\\{font}{{{inner}}}" if font else inner
    if operands:
        inner = "".join(tex if child else tex.strip() for child, tex in element.children)
    return _MATHML[name].replace("%s", inner.translate(_INVISIBLE))


def _multiscripts(children: list[tuple[str, str]]) -> str:
    """A base, pairs of scripts after it, and behind <mprescripts/> pairs before it."""
    sides = ["", ""]
    side = count = 0
    for name, tex in children[1:]:
        if name == "mprescripts":
            side, count = 1, 0
            continue
        sides[side] += f"{'_^'[count % 2]}{{{tex}}}" if tex else ""
        count += 1
    return f"{{}}{sides[1]}{{{children[0][1]}}}{sides[0]}" if children else ""
