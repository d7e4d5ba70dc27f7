"""Bounds on input, far above real files, so that a bad file is refused quickly."""

MB = 1024 * 1024

FILE_BYTES = 256 * MB
VALUE_CHARS = 8 * MB
# All the text that @string references may add to one library.
EXPANSION_CHARS = 128 * MB
NESTING = 200
