"""What a control sequence can stand for."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING, NamedTuple

from bibext.tex.stream import Stream
from bibext.tex.tokens import Tokens, tokenize

if TYPE_CHECKING:
    from bibext.tex.processor import Processor

Action = Callable[["Processor"], object]
Body = tuple[str | int, ...]
_PARAMETER_NUMBERS = frozenset("123456789")


class Parameter(NamedTuple):
    """Ended by `delimiter` if there is one; optional, in brackets, if it has a `default`."""

    delimiter: tuple[str, ...] = ()
    default: tuple[str, ...] | None = None

    def read(self, stream: Stream) -> Tokens:
        if self.default is not None:
            given = stream.optional()
            return list(self.default) if given is None else _unbraced(given)
        if not self.delimiter:
            return stream.argument()
        tokens = stream.until(self.delimiter)
        if tokens is not None and self.delimiter[-1] == "{":
            stream.push(["{"])
        return _unbraced(tokens or [])


class Macro(NamedTuple):
    """A number in `body` is the index of a parameter. `prefix` must follow the name."""

    body: Body
    parameters: tuple[Parameter, ...] = ()
    prefix: tuple[str, ...] = ()

    def expand(self, stream: Stream) -> None:
        if self.prefix:
            stream.match(self.prefix)
        substitute(stream, self.body, [parameter.read(stream) for parameter in self.parameters])


class Command(NamedTuple):
    """Written in Python. One that is `expandable` only rewrites the input, and so also works in \\edef."""

    run: Action
    expandable: bool = False


class Conditional(NamedTuple):
    """`test` gives a truth value, or for \\ifcase the number of the branch."""

    test: Callable[[Processor], bool | int]
    is_case: bool = False


class Symbol(NamedTuple):
    text: str


class Register(NamedTuple):
    """A count, or a length whose value is of no account."""

    value: int = 0
    is_length: bool = False


Meaning = Macro | Command | Conditional | Symbol | Register
# None hides a built-in meaning.
Meanings = dict[str, Meaning | None]


def substitute(stream: Stream, body: Body, arguments: list[Tokens]) -> None:
    tokens: Tokens = []
    for item in body:
        if isinstance(item, str):
            tokens.append(item)
        elif item < len(arguments):
            stream.spend(len(arguments[item]))
            tokens += arguments[item]
    stream.push(tokens)


def compile_body(tokens: Iterable[str]) -> Body:
    body: list[str | int] = []
    after_hash = False
    for token in tokens:
        if after_hash and token[0] in _PARAMETER_NUMBERS:
            body[-1:] = (int(token[0]) - 1, *tokenize(token[1:]))
        elif not (after_hash and token == "#"):
            body.append(token)
        after_hash = token == "#" and not after_hash
    return tuple(body)


def macro(body: str, signature: str = "") -> Macro:
    """A macro with an `m` in `signature` for each argument, and an `o` for each optional one."""
    parameters = tuple(Parameter(default=() if kind == "o" else None) for kind in signature)
    return Macro(compile_body(tokenize(body)), parameters)


def named(names: str, meaning: Meaning) -> Meanings:
    """One meaning for all of the `names`, which have spaces between them and no backslashes."""
    return {"\\" + name: meaning for name in names.split()}


def _unbraced(tokens: Tokens) -> Tokens:
    if tokens[:1] != ["{"]:
        return tokens
    depth = 0
    for index, token in enumerate(tokens):
        depth += (token == "{") - (token == "}")
        if not depth:
            return tokens[1:-1] if index == len(tokens) - 1 else tokens
    return tokens
