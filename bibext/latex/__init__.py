"""What a LaTeX build records, and where TeX keeps its files."""
