"""A list's groups under their headings."""

from __future__ import annotations

from collections.abc import Callable

from docutils import nodes

from bibext.site.view import GroupView


def grouped(
    group: GroupView, entries: Callable[[GroupView], list[nodes.Node]], has_sections: bool
) -> list[nodes.Node]:
    """Where no section may stand, as in a docstring or an admonition, the headings are rubrics."""
    content = entries(group) if group.entries else []
    for inner in group.groups:
        holder: nodes.Element
        if has_sections:
            holder = nodes.section("", nodes.title("", inner.title), ids=[inner.anchor])
        else:
            holder = nodes.compound("", nodes.rubric("", inner.title, ids=[inner.anchor]))
        holder["classes"].append("bibext-group")
        holder.extend(grouped(inner, entries, has_sections))
        content.append(holder)
    return content
