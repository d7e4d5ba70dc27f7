"""Whole files: their layout, their errors and their tokens."""

import re

import pytest
from clean_support import cleaned
from support import ROOT

INDENT = " " * 17
SOUND = '@Misc{ok,\n  note =         "x",\n}\n'


def test_a_file():
    source = (
        "% head \nmail me@x.org\n@STRING(acm={ACM})@preamble{{\\x} # acm}\n\n\n"
        "@inbook(k, % why\n Url={u},isbn=x)  tail\n@comment{jabref-meta:  x;}\n@include{a b}\n@misc{bare}"
    )
    assert cleaned(source).text == (
        '% head\nmail me@x.org\n@String{acm =    "ACM"}\n\n@Preamble{"\\x" # acm}\n\n'
        '@InBook{k,\n% why\n  URL =          "u",\n  ISBN =         x,\n}\n\n'
        "tail\n@Comment{jabref-meta:  x;}\n\n@Include{a b}\n\n@Misc{bare,\n}\n"
    )


@pytest.mark.parametrize(
    "text", ["", "see @misc{k, a = 1} and @x(y\n", "%@misc{k, a = 1}\n\n", "@comment a\n"]
)
def test_free_text_is_copied(text):
    result = cleaned(text)
    assert (result.text, result.log) == (text, [])


@pytest.mark.parametrize(
    ("flags", "expected"),
    [
        ("", '  a =            "one two three four",'),
        ("-align-equals", '  a            = "one two three four",'),
        ("-max-width 0x1e", f'  a =            "one two\n{INDENT}three four",'),
        ("-max-width 5", f'  a =            "one\n{INDENT}two\n{INDENT}three\n{INDENT}four",'),
        ("-keep-linebreaks", f'  a =            "one two\n{INDENT}three\n\n{INDENT}four",'),
        ("-keep-parbreaks", f'  a =            "one two three\n\n{INDENT}four",'),
        ("-keep-spaces", '  a =            "one  two  three  four",'),
        ("-keep-spaces -keep-linebreaks -keep-parbreaks", '  a =            "one  two\n three\n\nfour",'),
    ],
)
def test_spaces_and_widths(flags, expected):
    assert (
        cleaned("@misc{k, a={one  two\n three\n\nfour}}", *flags.split()).text
        == f"@Misc{{k,\n{expected}\n}}\n"
    )


def test_strings_and_preambles_can_keep_their_spaces():
    source = '@string{ a  = {x\n  y} }\n@preamble{ "x\n  y"\n # a}'
    kept = '@String{ a  =     "x\n  y" }\n\n@Preamble{"x y" # a}\n'
    assert cleaned(source, "-keep-string-spaces").text == kept
    assert cleaned(kept, "-keep-string-spaces").text == kept
    assert cleaned(source, "-keep-preamble-spaces").text == (
        '@String{a =      "x y"}\n\n@Preamble{ "x\n  y"\n # a}\n'
    )


def test_a_string_keeps_the_spaces_at_its_ends():
    assert cleaned("@string{and = {  and }}").text == '@String{and =    " and "}\n'


def test_opt_prefixes_and_empty_values():
    source = "@misc{k, OPTtitle={DNA}, OPTnote={ }, options={x}, optimum=1, year={}}"

    def lines(*flags):
        return [" ".join(line.split()) for line in cleaned(source, *flags).text.splitlines()[1:-1]]

    kept = ['options = "x",', 'optimum = "1",']
    assert lines("-remove-OPT-prefixes") == ['title = "{DNA}",', 'OPTnote = "",', *kept, 'year = "",']
    assert lines("-delete-empty-values") == ['OPTtitle = "DNA",', *kept]


@pytest.mark.parametrize(
    ("broken", "line"),
    [
        ("@misc{k,\n a = 1\n b = 2}\n", 6),
        ('@misc{k,\n a = "open,\n b = {x}\n', 6),
        ("@misc{k, a = 1,, b = 2}\n", 5),
        ("@misc(a}b, a = 1)\n", 5),
        ('@string{a = "x", b = "y"}\n', 5),
        ("@misc k\n", 5),
        ("@misc{k, a = " + "{" * 300 + "}" * 301 + "\n", 5),
    ],
)
def test_a_broken_block_is_marked_and_copied(broken, line):
    result = cleaned(f"{SOUND}\n{broken}{SOUND.lower()}", "-no-warnings")
    [message] = result.log
    assert result.has_errors
    assert message.startswith(f'?? "x.bib", line {line}: ')
    assert result.text == f"{SOUND}\n?? {message.split(': ', 1)[1]}\n{broken}{SOUND}"
    assert cleaned(result.text).text == result.text


@pytest.mark.parametrize(
    "source", ["@misc{k, a = {x\n \ny}}", "@misc{k, a = {x\fy}}", "@misc{k, a = 1,\n\nb = 2}"]
)
def test_paragraph_breaks_can_be_forbidden(source):
    assert not cleaned(source).has_errors
    assert "paragraph break" in cleaned(source, "-no-parbreaks").log[0]


def test_file_positions():
    assert cleaned("% é\r\n@misc{k,\r\n month = {x}}", "-file-position").log == [
        '%% "x.bib", line 3: Unexpected value in ``month = "x"\'\'.',
        "%%  File positions:  input [x.bib]  output [stdout]",
        "%%  Entry   input byte=7 line=2 column= 1 output byte=5 line=2 column= 0",
        "%%  Value   input byte=26 line=3 column=10 output byte=31 line=3 column=17",
        "%%  Current input byte=29 line=3 column=13 output byte=31 line=3 column=17",
    ]


def test_each_repeat_of_a_bad_value_is_reported():
    log = cleaned("@misc{a, month = {x}}\n@misc{b, month = {x}}").log
    assert [line.split(":")[0] for line in log] == ['%% "x.bib", line 1', '%% "x.bib", line 2']


def test_tokens():
    text = cleaned("@book(k,\n title={é} # x)\n@comment{a\tb}", "-no-prettyprint").text
    assert text.replace("\t", " ").splitlines() == [
        '# line 1 "x.bib"', '2 AT "@"', '5 ENTRY "Book"', '11 LBRACE "{"', '10 KEY "k"', '3 COMMA ","',
        '13 NEWLINE "\\n"', '# line 2 "x.bib"', '17 SPACE " "', '7 FIELD "title"', '6 EQUALS "="',
        '19 VALUE "\\"\\303\\251\\""', '17 SPACE " "', '17 SPACE " "', '16 SHARP "#"', '17 SPACE " "',
        '17 SPACE " "', '1 ABBREV "x"', '3 COMMA ","', '13 NEWLINE "\\n"', '15 RBRACE "}"',
        '13 NEWLINE "\\n"', '13 NEWLINE "\\n"', '# line 3 "x.bib"', '2 AT "@"', '4 COMMENT "Comment"',
        '12 LITERAL "{a\\tb}"', '13 NEWLINE "\\n"',
    ]  # fmt: skip


def test_folded_tokens_keep_to_the_width():
    source = "@misc{k, note = {" + "long " * 20 + "}}"
    folded = cleaned(source, "-no-prettyprint", "-max-width", "12").text
    assert max(map(len, folded.splitlines())) == 12
    assert folded.replace("\\\n", "") == cleaned(source, "-no-prettyprint").text


def test_the_example_of_the_manual():
    before, after = re.findall(
        r"```bibtex\n(.*?)```", (ROOT / "docs/bibclean.md").read_text("utf-8"), re.DOTALL
    )
    assert cleaned(before).text == after
