"""Reading, resolving and writing .bib data."""
