"""The MkDocs plugin and its Python-Markdown extension."""
