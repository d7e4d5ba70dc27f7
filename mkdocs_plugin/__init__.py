"""bibext for Markdown: a Python-Markdown extension, and in `plugin` an MkDocs plugin over it."""

from .extension import BibextExtension

__all__ = ["BibextExtension", "makeExtension"]


def makeExtension(**options: object) -> BibextExtension:
    """What Python-Markdown calls for the extension name `bibext.mkdocs`."""
    return BibextExtension(**options)
