"""BibTeX's style language."""
