"""Bibliography styles, all behind one protocol."""
