"""TeX text to rich text."""
