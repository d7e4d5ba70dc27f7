"""The letter case in which bibclean writes entry types and field names."""

import functools

_TYPES = ("DEAthesis", "InBook", "InCollection", "InProceedings", "MastersThesis", "PhdThesis", "TechReport")
_FIELDS = (
    "ANSI-standard-number", "CODEN", "IEEE-standard-number", "ISBN", "ISO-standard-number", "ISSN", "LCCN",
    "MRclass", "MRnumber", "URI", "URL", "URN",
)  # fmt: skip
_USUAL_TYPES = {name.lower(): name for name in _TYPES}
# By custom, `xx` in front hides a field from BibTeX.
_USUAL_FIELDS = {name.lower(): name for name in (*_FIELDS, *(f"xx{n}" for n in _FIELDS if n != "LCCN"))}


def type_name(written: str) -> str:
    return _USUAL_TYPES.get(written.lower()) or written.capitalize()


@functools.lru_cache(maxsize=1024)
def field_name(written: str) -> str:
    name = written.lower()
    return _USUAL_FIELDS.get(name) or ("OPT" + name[3:] if _has_opt(written) else name)


def without_opt(written: str) -> str:
    return written[3:] if _has_opt(written) else written


def _has_opt(written: str) -> bool:
    """Editors' templates mark an optional field so. biblatex's `options` is no such field."""
    return written.startswith("OPT") and written[3:4].isalpha() and written.lower() != "options"
