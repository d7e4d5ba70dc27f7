"""What all commands share: findings on standard error, bytes on standard output, and no tracebacks."""

from __future__ import annotations

import functools
import gc
import os
import sys
from collections.abc import Callable, Sequence
from typing import Protocol

from bibext.bib.decoding import encode, repair
from bibext.diagnostics import BibextError, Diagnostic
from bibext.files import write_if_changed


class Command(Protocol):
    def __call__(self, argv: Sequence[str] | None = None) -> int: ...


def command(name: str, failure_status: int = 1) -> Callable[[Callable[[list[str]], int]], Command]:
    """Make an entry point of a function from arguments to exit status."""

    def decorate(run: Callable[[list[str]], int]) -> Command:
        @functools.wraps(run)
        def main(argv: Sequence[str] | None = None) -> int:
            if argv is None:
                # A command builds one large structure and exits, so collecting cycles only costs time.
                gc.disable()
            try:
                status = run(list(sys.argv[1:] if argv is None else argv))
                sys.stdout.flush()
            except BibextError as error:
                complain(name, error.diagnostic)
                return failure_status
            except BrokenPipeError:
                _discard_output()
                return 141
            except OSError as error:
                complain(name, str(error))
                _discard_output()
                return failure_status
            except KeyboardInterrupt:
                return 130
            return status

        return main

    return decorate


def complain(name: str, problem: Diagnostic | str) -> None:
    """Print `file:line: message`, or `name: message` for a finding with no place."""
    placed = isinstance(problem, Diagnostic) and problem.file
    print(repair(str(problem) if placed else f"{name}: {problem}"), file=sys.stderr)


def write_output(path: str | None, content: str | bytes) -> None:
    """Replace the file atomically; `-` and no path mean standard output."""
    data = encode(content) if isinstance(content, str) else content
    if path is None or path == "-":
        sys.stdout.flush()
        sys.stdout.buffer.write(data)
    else:
        write_if_changed(path, data)


def _discard_output() -> None:
    """Keep Python from failing once more when it flushes at exit."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
