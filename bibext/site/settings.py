"""The site-wide settings, declared once. Each host derives its own form from `Settings`."""

import os
from collections.abc import Mapping
from typing import Annotated, Any, NamedTuple

from bibext.diagnostics import BibextError, Code

REFERENCE_STYLES = ("label", "author_year", "super", "foot")


def _text(value: object) -> str:
    if not isinstance(value, str | os.PathLike):
        raise ValueError("must be text")
    return str(os.fspath(value))


def _texts(value: object) -> tuple[str, ...]:
    return tuple(map(_text, value)) if isinstance(value, list | tuple) else (_text(value),)


def _switch(value: object) -> bool:
    if value not in (True, False):
        raise ValueError("must be true or false")
    return bool(value)


def _reference_style(value: object) -> str:
    if value not in REFERENCE_STYLES:
        raise ValueError(f"must be one of {', '.join(REFERENCE_STYLES)}")
    return str(value)


def _brackets(value: object) -> tuple[str, ...]:
    if not isinstance(value, str | list | tuple) or len(value) not in (0, 2):
        raise ValueError('must be a left and a right bracket, such as "()"')
    return tuple(map(_text, value)) or ("", "")


def _table(value: object) -> Mapping[str, str]:
    if not isinstance(value, Mapping):
        raise ValueError("must be a mapping")
    return {str(name).lower(): _as_written(item) for name, item in value.items()}


def _as_written(value: object) -> str:
    """A value from conf.py or YAML, as it would stand after an option's name."""
    if isinstance(value, list | tuple):
        return ", ".join(map(str, value))
    if isinstance(value, Mapping):
        return ", ".join(f"{name}={label}" for name, label in value.items())
    return "" if value is None else str(value)


class Settings(NamedTuple):
    """Each has its type, its check and its default here, and its description in docs/settings.md."""

    bibfiles: Annotated[tuple[str, ...], _texts] = ()
    encoding: Annotated[str, _text] = ""
    macros: Annotated[tuple[str, ...], _texts] = ()
    default_style: Annotated[str, _text] = "plain"
    defaults: Annotated[Mapping[str, str], _table] = {}
    case_sensitive: Annotated[bool, _switch] = False
    reference_style: Annotated[str, _reference_style] = "label"
    brackets: Annotated[tuple[str, ...], _brackets] = ("[", "]")
    citation_separator: Annotated[str, _text] = ""
    year_separator: Annotated[str, _text] = ", "
    locator_separator: Annotated[str, _text] = ", "
    backlinks: Annotated[bool, _switch] = True
    tooltips: Annotated[bool, _switch] = True
    tooltips_style: Annotated[str, _text] = ""
    type_names: Annotated[Mapping[str, str], _table] = {}
    private_fields: Annotated[tuple[str, ...], _texts] = ()
    cited_bib: Annotated[str, _text] = ""
    check: Annotated[bool, _switch] = False


SETTING_NAMES = Settings._fields


def load_settings(values: Mapping[str, object], prefix: str = "") -> Settings:
    """Check a host's values, in which `None` means not set. `prefix` is the host's, for messages."""
    checked: dict[str, Any] = {}
    for name, annotation in Settings.__annotations__.items():
        value = values.get(name)
        if value is None:
            continue
        try:
            checked[name] = annotation.__metadata__[0](value)
        except ValueError as error:
            raise BibextError(Code.SETTING, f"{prefix}{name} {error}, not {value!r}") from None
    return Settings(**checked)
