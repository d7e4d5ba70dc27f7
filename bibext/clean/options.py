"""bibclean's options, as the command line and init files give them."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from bibext.diagnostics import BibextError, Code


class Options(NamedTuple):
    """Each yes-or-no option has its flag's name."""

    align_equals: bool = False
    check_entries: bool = False
    check_values: bool = True
    delete_empty_values: bool = False
    file_position: bool = False
    fix_font_changes: bool = False
    fix_initials: bool = True
    fix_names: bool = True
    german_style: bool = False
    keep_linebreaks: bool = False
    keep_parbreaks: bool = False
    keep_preamble_spaces: bool = False
    keep_spaces: bool = False
    keep_string_spaces: bool = False
    parbreaks: bool = True
    prettyprint: bool = True
    print_patterns: bool = False
    read_init_files: bool = True
    remove_opt_prefixes: bool = False
    scribe: bool = False
    trace_file_opening: bool = False
    warnings: bool = True
    max_width: int | None = None
    long_fields: frozenset[str] = frozenset()
    error_log: str = ""


class Flag(NamedTuple):
    """An option under its full name. A file is the value of a flag with no name."""

    name: str
    value: str = ""


_SWITCHES = [name.replace("_", "-") for name, value in Options()._asdict().items() if isinstance(value, bool)]
_WITH_VALUE = ("error-log", "init-file", "long-field", "max-width")
# These are never abbreviated, so that every prefix in an old script keeps its meaning.
_ADDED = ("check", "in-place", "check-entries", "no-check-entries")
_CLASSIC = [
    name
    for name in (*_SWITCHES, *(f"no-{name}" for name in _SWITCHES), *_WITH_VALUE, "author", "help", "version")
    if name not in _ADDED
]
_WIDTH = re.compile(r"([-+]?)(?:0[xX]([0-9a-fA-F]{1,15})|(0[0-7]{0,18})|([1-9][0-9]{0,17}))")


def read_flags(words: Iterable[str]) -> Iterator[Flag]:
    words = iter(words)
    for word in words:
        if word == "--":
            yield from (Flag("", rest) for rest in words)
        elif word == "-" or not word.startswith("-"):
            yield Flag("", word)
        else:
            spelling, equals, attached = word.partition("=")
            name = _full_name(spelling)
            if name not in _WITH_VALUE and equals:
                raise BibextError(Code.OPTION, f"{spelling} takes no value")
            value = attached if equals or name not in _WITH_VALUE else next(words, None)
            if value is None:
                raise BibextError(Code.OPTION, f"-{name} needs a value")
            yield Flag(name, value)


def _full_name(spelling: str) -> str:
    written = spelling[1:].removeprefix("-").lower()
    if written == "?":
        return "help"
    # With one dash, `-check` is short for `-check-values`.
    if written in _ADDED and (spelling.startswith("--") or written != "check"):
        return written
    names = [name for name in _CLASSIC if name.startswith(written)]
    if not names:
        raise BibextError(Code.OPTION, f"unknown option {spelling}; -help lists the options")
    if len(names) > 1:
        raise BibextError(Code.OPTION, f"{spelling} is ambiguous: it starts -{', -'.join(sorted(names))}")
    return names[0]


def with_flag(options: Options, flag: Flag) -> Options | None:
    """The options as `flag` changes them; None if it sets none of them."""
    switch = flag.name.removeprefix("no-")
    if switch in _SWITCHES:
        return options._replace(**{switch.replace("-", "_"): switch == flag.name})  # type: ignore[arg-type]
    if flag.name == "max-width":
        return options._replace(max_width=_width(flag.value))
    if flag.name == "long-field":
        return options._replace(long_fields=options.long_fields | {flag.value.lower()})
    return options._replace(error_log=flag.value) if flag.name == "error-log" else None


def _width(written: str) -> int:
    """0 stands for no limit."""
    found = _WIDTH.fullmatch(written.strip())
    if not found:
        raise BibextError(Code.OPTION, f"-max-width needs a number, not {written!r}")
    sign, hexadecimal, octal, decimal = found.groups()
    if sign == "-":
        return 0
    return int(hexadecimal, 16) if hexadecimal else int(octal, 8) if octal else int(decimal)
