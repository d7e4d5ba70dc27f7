"""The letter case in which bibclean writes entry types and field names."""

import functools

_TYPES = ("DEAthesis", "InBook", "InCollection", "InProceedings", "MastersThesis", "PhdThesis", "TechReport")
_FIELDS = (
    "ANSI-standard-number", "CODEN", "IEEE-standard-number", "ISBN", "ISO-standard-number", "ISSN", "LCCN",
    "MRclass", "MRnumber", "URI", "URL", "URN",
)  # fmt: skip
_USUAL_TYPES = {name.lower(): name for name in _TYPES}
_USUAL_FIELDS = {name.lower(): name for name in _FIELDS}


def type_name(written: str) -> str:
    return _USUAL_TYPES.get(written.lower()) or written.capitalize()


@functools.lru_cache(maxsize=1024)
def field_name(written: str) -> str:
    name = written.lower()
    return _USUAL_FIELDS.get(name) or ("OPT" + name[3:] if name.startswith("opt") else name)


def without_opt(written: str) -> str:
    """A field's name without the `OPT` of an editor's template. biblatex's `options` has none."""
    while written.startswith("OPT") and written[3:4].isalpha() and written.lower() != "options":
        written = written[3:]
    return written
