"""Bounds on input, far above real files, so that a bad file is refused quickly."""

MB = 1024 * 1024

FILE_BYTES = 256 * MB
VALUE_CHARS = 8 * MB
# All the text that @string references may add to one library.
EXPANSION_CHARS = 128 * MB
NESTING = 200
# What a .bst style may spend on one entry or command, beyond a share that grows with the entry's size.
BST_STEPS = 100_000_000
BST_STACK_VALUES = 50_000
BST_STACK_CHARS = 64 * MB
