"""NbibTeX's Lua styles."""
