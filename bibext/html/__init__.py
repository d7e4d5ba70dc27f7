"""Lists and rich text as HTML."""
