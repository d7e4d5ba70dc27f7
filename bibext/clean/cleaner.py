"""One file through bibclean: read it, print or lex it, and put the findings in words."""

from __future__ import annotations

from typing import NamedTuple

from bibext.bib.blocks import BibFile
from bibext.bib.decoding import Layout
from bibext.bib.parser import parse
from bibext.clean.findings import Document, log_lines
from bibext.clean.items import read_items
from bibext.clean.lexer import Lexer
from bibext.clean.options import Options
from bibext.clean.patterns import PatternTable
from bibext.clean.printer import Printer
from bibext.diagnostics import Severity


class Cleaned(NamedTuple):
    """`log` has the lines for standard error."""

    file: BibFile
    text: str
    log: list[str]
    has_errors: bool


def clean(source: bytes, name: str, options: Options, patterns: PatternTable) -> Cleaned:
    file = _read(source, name, options)
    document = Document(name, "".join(block.text for block in file.blocks), file.layout)
    output = Printer(options, patterns) if options.prettyprint else Lexer(options, name, document.text)
    output.print(read_items(file.blocks, options.parbreaks))
    text = output.text
    findings = [each for each in output.findings if options.warnings or each.severity is Severity.ERROR]
    printed = Document("stdout", text, Layout()) if options.file_position else None
    has_errors = any(finding.severity is Severity.ERROR for finding in findings)
    return Cleaned(file, text, list(log_lines(findings, document, printed)), has_errors)


def _read(source: bytes, name: str, options: Options) -> BibFile:
    if options.scribe:
        from bibext.clean.scribe import parse_scribe

        return parse_scribe(source, name)
    return parse(source, name, keep_bytes=True)
