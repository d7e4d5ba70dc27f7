"""The control sequences that are written in Python. Each module has a table, `MEANINGS`."""
