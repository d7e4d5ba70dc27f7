import pytest
from tex_support import converted, shown

from bibext import limits
from bibext.diagnostics import Code, Severity
from bibext.tex.convert import TexConverter

RUNAWAYS = [
    r"\def\x{\x}\x",
    r"\def\x{a\x\x}\x",
    r"\def\x#1{\x{#1#1}}\x a",
    r"\def\x{\x}$\x$",
    r"\def\x{\x}\url{\x}",
    r"\def\x{aa}" + r"\edef\x{\x\x}" * 60,
    r"\romannumeral 2000000000",
]
OPENERS = ["{", r"\emph{", r"\'", r"\'{", r"\href{a}{", r"\number", r"\ifnum", r"\expandafter\a"]


@pytest.mark.parametrize("tex", RUNAWAYS)
def test_a_runaway_macro_is_refused_and_the_words_stay(tex):
    text, (finding,) = converted(f"before {tex} after")
    assert (finding.code, finding.severity) == (Code.LIMIT, Severity.WARNING)
    assert "steps" in finding.message
    assert text.startswith("before ")
    assert text.endswith(" after")


@pytest.mark.parametrize(
    "tex",
    [opener * 1000 + "x" for opener in OPENERS]
    + [f"${opener * 1000}x$" for opener in (r"\sqrt ", r"a\over ")],
    ids=lambda tex: tex[:12],
)
def test_deep_nesting_is_refused(tex):
    _, (finding,) = converted(tex)
    assert finding.code is Code.LIMIT


def test_nesting_up_to_the_limit_is_read():
    assert shown("\\textbf{" * limits.NESTING + "x" + "}" * limits.NESTING) == "<strong>x</>"


def test_a_long_text_is_not_taken_for_a_runaway():
    assert shown("\\'{e} $x_1$ \\LuaTeX\\ " * 3000).count("é") == 3000


def test_a_text_over_the_size_limit_is_refused(monkeypatch):
    monkeypatch.setattr(limits, "VALUE_CHARS", 10)
    _, (finding,) = converted(r"\emph{a long text}")
    assert finding.code is Code.LIMIT


def test_a_runaway_preamble_keeps_its_earlier_definitions():
    converter, findings = TexConverter(), []
    converter.define(r"\def\x{a}\def\y{\y}\y", "a.bib", 2, findings.append)
    assert [(finding.code, finding.place) for finding in findings] == [(Code.LIMIT, "a.bib:2")]
    assert converter.convert(r"\x") == ("a",)


def test_a_runaway_in_many_entries_gets_ever_fewer_steps():
    converter, findings = TexConverter(), []
    converter.define(r"\def\x{\x}")
    for number in range(10, 60):
        converter.convert(f"\\x {number}", findings.append)
    assert "20,050 steps" in findings[0].message
    assert "4,050 steps" in findings[-1].message
    assert converter.convert(r"\nth{22}")[0] == "22"
