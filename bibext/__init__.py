"""BibTeX bibliographies for Sphinx, MkDocs and LaTeX.

The names in `__all__` are the public API, which docs/api.md describes. Every other module is internal.
"""

__version__ = "0.1.0"
__all__ = [
    "BibextError",
    "Bibliography",
    "Entry",
    "Reference",
    "extract",
    "filter",
    "format",
    "read",
    "render",
]

# Every command imports this file, so it imports nothing, not even `typing`.
TYPE_CHECKING = False
if TYPE_CHECKING:
    from bibext.api import BibextError, Bibliography, Entry, Reference, extract, filter, format, read, render
else:

    def __getattr__(name: str) -> object:
        if name not in __all__:
            raise AttributeError(f"module 'bibext' has no attribute {name!r}")
        from bibext import api

        return getattr(api, name)

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
