"""BibTeX bibliographies for Sphinx, MkDocs and LaTeX."""

__version__ = "0.1.0"
