"""Rich text in a form that a test can spell out."""

from bibext.richtext import Cite, Link, Math, Span
from bibext.tex.convert import TexConverter


def tagged(text):
    return "".join(map(_tagged_node, text))


def _tagged_node(node):
    match node:
        case Span(face, children):
            return f"<{face.value}>{tagged(children)}</>"
        case Link(url, children):
            return f"<link {url}>{tagged(children)}</>"
        case Math(tex, children):
            return f"<math {tex}>{tagged(children)}</>"
        case Cite(key, _):
            return f"<cite {key}>"
    return node


def converted(tex, preamble=""):
    """The tagged text, and the findings."""
    converter, findings = TexConverter(), []
    converter.define(preamble)
    return tagged(converter.convert(tex, findings.append)), findings


def shown(tex, preamble=""):
    """The tagged text of a conversion that has nothing to report."""
    text, findings = converted(tex, preamble)
    assert findings == []
    return text


def table(text):
    """Lines of `source => expected`. In the expected text, ⍽ is a no-break space and ⎵ a thin one."""
    rows = [line.strip().split(" => ") for line in text.strip().splitlines()]
    return [(source, expected.replace("⍽", "\u00a0").replace("⎵", "\u202f")) for source, expected in rows]
