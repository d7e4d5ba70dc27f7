"""A parsed style: its symbols, the steps of its functions, and its commands."""

from __future__ import annotations

from collections.abc import Sequence
from enum import Enum
from types import CodeType
from typing import NamedTuple

from bibext.styles.bst.messages import Message


class Kind(Enum):
    """What a name stands for. The values are BibTeX's words."""

    BUILT_IN = "built-in"
    FUNCTION = "wizard-defined"
    FIELD = "field"
    ENTRY_INTEGER = "integer-entry-variable"
    ENTRY_STRING = "string-entry-variable"
    GLOBAL_INTEGER = "integer-global-variable"
    GLOBAL_STRING = "string-global-variable"


VARIABLE_TYPES = {
    Kind.ENTRY_INTEGER: int,
    Kind.ENTRY_STRING: str,
    Kind.GLOBAL_INTEGER: int,
    Kind.GLOBAL_STRING: str,
}
# The values of entry.max$ and global.max$ in TeX Live.
ENTRY_STRING_SIZE = 500
GLOBAL_STRING_SIZE = 200_000
# BibTeX ends an entry's string with this. A style that letters a year's 31st work meets it.
ENTRY_STRING_END = "\x7f"


class Effect(NamedTuple):
    """How many values some code takes from the stack at most, and how many it leaves in their place."""

    takes: int
    gives: int


class Compiled(NamedTuple):
    """Running `code` defines the function. `lines` has the style's line for each line of the code."""

    code: CodeType
    lines: Sequence[int]


class Symbol:
    """A name, or a function in braces that has none.

    `number` is its place among all symbols, and `slot` among the fields or the entry variables. `effect` is
    None if it depends on the data. `cost` is the steps that a caller pays for it, `charge` those that it pays
    for itself, and `size` the steps that it adds to a caller's code.
    """

    def __init__(self, name: str, kind: Kind, number: int, slot: int = 0) -> None:
        self.name = name
        self.kind = kind
        self.number = number
        self.slot = slot
        self.steps: list[Step] = []
        self.effect: Effect | None = Effect(0, 0 if kind is Kind.FUNCTION else 1)
        self.cost = self.size = 1
        self.charge = 0
        self.is_inline = False
        self.compiled: Compiled | None = None


class Push(NamedTuple):
    value: int | str | Symbol
    line: int


class Call(NamedTuple):
    symbol: Symbol
    line: int


class Assign(NamedTuple):
    variable: Symbol
    line: int


class If(NamedTuple):
    then: Symbol
    otherwise: Symbol
    line: int


class While(NamedTuple):
    test: Symbol
    body: Symbol
    line: int


Step = Push | Call | Assign | If | While


class Command(NamedTuple):
    """`read`, `sort`, or one of `execute`, `iterate` and `reverse` with its function."""

    name: str
    line: int
    function: Symbol | None = None


class Program:
    """All of a style. Its syntax errors stand among the commands, since BibTeX goes on after one."""

    def __init__(self, path: str) -> None:
        self.path = path
        self.symbols: list[Symbol] = []
        self.names: dict[str, Symbol] = {}
        self.fields: list[str] = []
        self.entry_variables: list[Symbol] = []
        self.macros: dict[str, str] = {}
        # The functions defined before READ: any of them can serve as an entry type.
        self.types: dict[str, Symbol] = {}
        self.mentions_bysame = False
        self.commands: list[Command | Message] = []

    def add(self, name: str, kind: Kind) -> Symbol:
        symbol = Symbol(name, kind, len(self.symbols))
        self.symbols.append(symbol)
        if name:
            self.names[name] = symbol
        if kind is Kind.FIELD:
            symbol.slot = len(self.fields)
            self.fields.append(name)
        elif kind in (Kind.ENTRY_INTEGER, Kind.ENTRY_STRING):
            symbol.slot = len(self.entry_variables)
            self.entry_variables.append(symbol)
        return symbol


def wrapped(number: int) -> int:
    """`number` as one of BibTeX's 32-bit integers."""
    return (number + 2**31) % 2**32 - 2**31
