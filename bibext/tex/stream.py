"""The tokens still to be read, the ways in which TeX takes arguments from them, and the step budget."""

from __future__ import annotations

from collections.abc import Sequence

from bibext.tex.tokens import SPECIAL, Tokens

_CHARS_PER_STEP = 8


class LimitExceededError(Exception):
    """The message names the limit."""


class Stream:
    def __init__(self, steps: int) -> None:
        # The next token is the last.
        self.pending: Tokens = []
        self._allowed = self._steps = steps

    def spend(self, steps: int) -> None:
        self._steps -= steps
        if self._steps < 0:
            raise LimitExceededError(f"TeX macros exceed the limit of {self._allowed:,} steps")

    def push(self, tokens: Sequence[str]) -> None:
        """Make `tokens` the next to be read."""
        self.spend(1 + len(tokens) + sum(map(len, tokens)) // _CHARS_PER_STEP)
        self.pending += reversed(tokens)

    def peek(self) -> str:
        return self.pending[-1] if self.pending else ""

    def drop_chars(self, count: int) -> None:
        """Remove the start of the run of text that comes next."""
        rest = self.pending.pop()[count:]
        if rest:
            self.spend(len(rest) >> 10)
            # The rest of an address may start with a special character.
            self.pending += (rest[1:], rest[0]) if rest[0] in SPECIAL and rest[1:] else (rest,)
            if self.pending[-1] == "\\":
                self.pending.pop()

    def single(self) -> str:
        """One control sequence or one character; nothing at the end of the input."""
        token = self.peek()
        if len(token) > 1 and token[0] != "\\":
            self.drop_chars(1)
            return token[0]
        return self.pending.pop() if token else ""

    def skip_spaces(self) -> None:
        while self.pending and self.pending[-1][0] == " ":
            self.drop_chars(1)

    def take(self, wanted: str) -> bool:
        """Read this character or control sequence if it comes next, spaces aside."""
        spaced = self.peek()[:1] == " "
        self.skip_spaces()
        token = self.peek()
        if token == wanted or (token[:1] == wanted != "\\"):
            self.single()
            return True
        if spaced:
            self.pending.append(" ")
        return False

    def argument(self) -> Tokens:
        """A group without its braces, or else one token."""
        self.skip_spaces()
        token = self.peek()
        if token == "{":
            self.pending.pop()
            return self.rest_of_group()
        return [] if token in ("", "}") else [self.single()]

    def rest_of_group(self) -> Tokens:
        """Up to the closing brace, which is dropped, or to the end of the input."""
        tokens: Tokens = []
        pending, depth = self.pending, 0
        while pending:
            token = pending.pop()
            if token == "{":
                depth += 1
            elif token == "}":
                if not depth:
                    break
                depth -= 1
            tokens.append(token)
        self.spend(len(tokens))
        return tokens

    def optional(self, opening: str = "[", closing: str = "]") -> Tokens | None:
        if not self.take(opening):
            return None
        tokens = self.until((closing,))
        if tokens is None:
            self.pending.append(opening)
        return tokens

    def match(self, delimiter: Sequence[str]) -> bool:
        """Read these single tokens if they all come next."""
        taken: Tokens = []
        for wanted in delimiter:
            token = self.peek()
            if token != wanted and (token[:1] != wanted or wanted == "\\"):
                if taken:
                    self.push(taken)
                return False
            taken.append(self.single())
        return True

    def until(self, delimiter: Sequence[str]) -> Tokens | None:
        """The tokens before `delimiter`, which is dropped. If the group lacks it, nothing is read."""
        tokens: Tokens = []
        while not self.match(delimiter):
            token = self.peek()
            if token in ("", "}"):
                self.push(tokens)
                return None
            self.spend(1)
            if token == "{":
                tokens += (self.pending.pop(), *self.rest_of_group(), "}")
            elif token[0] not in SPECIAL and (stop := token.find(delimiter[0], 1)) > 0:
                tokens.append(type(token)(token[:stop]))
                self.drop_chars(stop)
            else:
                tokens.append(self.pending.pop())
        return tokens
