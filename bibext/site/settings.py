"""The site-wide settings, declared once. Each host derives its own form from `Settings`."""

from __future__ import annotations

import os
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, fields
from typing import Any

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


def _setting(check: Callable[[object], object]) -> dict[str, Any]:
    return {"check": check}


@dataclass(frozen=True)
class Settings:
    """docs/settings.md describes each."""

    bibfiles: tuple[str, ...] = field(default=(), metadata=_setting(_texts))
    encoding: str = field(default="", metadata=_setting(_text))
    macros: tuple[str, ...] = field(default=(), metadata=_setting(_texts))
    default_style: str = field(default="plain", metadata=_setting(_text))
    defaults: Mapping[str, str] = field(default_factory=dict, metadata=_setting(_table))
    case_sensitive: bool = field(default=False, metadata=_setting(_switch))
    reference_style: str = field(default="label", metadata=_setting(_reference_style))
    brackets: tuple[str, ...] = field(default=("[", "]"), metadata=_setting(_brackets))
    citation_separator: str = field(default="", metadata=_setting(_text))
    year_separator: str = field(default=", ", metadata=_setting(_text))
    locator_separator: str = field(default=", ", metadata=_setting(_text))
    backlinks: bool = field(default=True, metadata=_setting(_switch))
    tooltips: bool = field(default=True, metadata=_setting(_switch))
    tooltips_style: str = field(default="", metadata=_setting(_text))
    type_names: Mapping[str, str] = field(default_factory=dict, metadata=_setting(_table))
    private_fields: tuple[str, ...] = field(default=(), metadata=_setting(_texts))
    cited_bib: str = field(default="", metadata=_setting(_text))
    check: bool = field(default=False, metadata=_setting(_switch))


SETTING_NAMES = tuple(setting.name for setting in fields(Settings))


def load_settings(values: Mapping[str, object], prefix: str = "") -> Settings:
    """Check a host's values, in which `None` means not set. `prefix` is the host's, for messages."""
    checked: dict[str, Any] = {}
    for setting in fields(Settings):
        value = values.get(setting.name)
        if value is None:
            continue
        try:
            checked[setting.name] = setting.metadata["check"](value)
        except ValueError as error:
            raise BibextError(Code.SETTING, f"{prefix}{setting.name} {error}, not {value!r}") from None
    return Settings(**checked)
