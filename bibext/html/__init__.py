"""Views as HTML, with the style sheet and the script that go with it."""

from pathlib import Path

STATIC = Path(__file__).parent / "static"
