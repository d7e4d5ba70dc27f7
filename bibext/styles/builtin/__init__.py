"""The eight styles that need no style file."""
