"""The command: its flags, init files, files and exit status."""

import io
import os
import shlex
import sys
from pathlib import Path

import pytest
import yaml
from support import ROOT, bibext, write_files

from bibext.clean import init_files
from bibext.cli.bibclean import main

UNTIDY = "@misc{k, author = {Bach, P.D.Q.}}\n"
TIDY = '@Misc{k,\n  author =       "P. D. Q. Bach",\n}\n'
BROKEN = "@misc{k, a = 1 b = 2}\n"


@pytest.fixture
def bibclean(tmp_path, monkeypatch, capsys):
    """Runs in an empty folder, far from any init file. Gives the status, the output and the log."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(init_files, "SYSTEM_FOLDER", "etc")
    monkeypatch.setenv("HOME", "home")
    monkeypatch.setenv("PATH", "bin")
    for name in ("BIBINPUTS", "BIBCLEANINI", "BIBCLEANEXT"):
        monkeypatch.delenv(name, raising=False)

    def run(line="", files=(), input=UNTIDY):
        write_files(tmp_path, dict(files))
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(input.encode())))
        return main(shlex.split(line)), *capsys.readouterr()

    return run


def test_as_a_process(tmp_path):
    result = bibext("bibclean", "-no-read-init-files", input=UNTIDY, cwd=tmp_path)
    assert (result.returncode, result.stdout, result.stderr) == (0, TIDY, "")


@pytest.mark.parametrize(
    "line", ["", "-", "-NO-FIX-N --fix-names", "-check", "-c -w", "-max-width -1", "--max-width=0110", "-- -"]
)
def test_spellings_of_flags(bibclean, line):
    assert bibclean(line) == (0, TIDY, "")


@pytest.mark.parametrize(
    "line",
    [
        "-bogus", "-fix", "-max-width", "-max-width x", "-scribe=1", "--in-pl a.bib", "--in-place",
        "--check --in-place a.bib", "--in-place -no-prettyprint a.bib", "-error-log a.bib a.bib",
    ],
)  # fmt: skip
def test_bad_flags(bibclean, line):
    status, output, log = bibclean(line, {"a.bib": UNTIDY})
    assert (status, output, log[:3]) == (1, "", "?? ")
    assert Path("a.bib").read_text() == UNTIDY


@pytest.mark.parametrize(
    ("flag", "word"), [("-help", "-keep-spaces"), ("-?", "usage"), ("-v", "bibext"), ("-au", "Beebe")]
)
def test_banners(bibclean, flag, word):
    status, output, _ = bibclean(flag)
    assert status == 0
    assert word in output


def test_several_files_and_a_missing_one(bibclean, monkeypatch):
    monkeypatch.setenv("BIBINPUTS", "nowhere:bibs")
    status, output, log = bibclean("a.bib none.bib b.bib -al -no-al", {"a.bib": UNTIDY, "bibs/b.bib": UNTIDY})
    assert (status, output) == (1, f"{TIDY}\n{TIDY}")
    assert log.startswith('?? "none.bib": cannot read')


def test_the_error_log(bibclean):
    status, _, log = bibclean("-error-log log", input="@misc{k, month = {x}}")
    assert (status, log) == (0, "")
    assert Path("log").read_text() == '%% "stdin", line 1: Unexpected value in ``month = "x"\'\'.\n'
    assert bibclean("-error-log no/log")[2].startswith('%% "no/log": cannot write')


def test_check(bibclean):
    files = {"tidy.bib": TIDY, "untidy.bib": UNTIDY, "broken.bib": BROKEN}
    assert bibclean("--check tidy.bib", files) == (0, "", "")
    assert bibclean("--check untidy.bib tidy.bib") == (1, "", '%% "untidy.bib": would be reformatted.\n')
    assert bibclean("--check broken.bib")[0] == 1
    assert Path("untidy.bib").read_text() == UNTIDY


@pytest.mark.parametrize("end", ["\n% end\n", "\n% end\n\n"])
def test_a_blank_last_line_is_left_to_other_tools(bibclean, end):
    assert bibclean("--check a.bib", {"a.bib": TIDY + end})[0] == 0


def test_in_place_refuses_a_file_with_errors(bibclean):
    status, output, log = bibclean("--in-place a.bib b.bib", {"a.bib": UNTIDY + BROKEN, "b.bib": UNTIDY})
    assert (status, output) == (1, "")
    assert '?? "a.bib": not rewritten' in log
    assert (Path("a.bib").read_text(), Path("b.bib").read_text()) == (UNTIDY + BROKEN, TIDY)
    assert sorted(os.listdir()) == ["a.bib", "b.bib"]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize("newline", ["\n", "\r\n"])
def test_in_place_keeps_the_encoding_and_line_ends(bibclean, encoding, newline):
    def saved(text):
        return text.replace("Bach", "Bäch").replace("\n", newline).encode(encoding)

    assert bibclean("--in-place a.bib", {"a.bib": saved(UNTIDY)}) == (0, "", "")
    assert Path("a.bib").read_bytes() == saved(TIDY)
    assert bibclean("--check a.bib")[0] == 0


def test_the_hooks(bibclean):
    fix, check = yaml.safe_load((ROOT / ".pre-commit-hooks.yaml").read_text())
    lines = [hook["entry"].removeprefix("bibext bibclean") + " a.bib" for hook in (check, fix, check)]
    write_files(".", {"a.bib": UNTIDY})
    assert [bibclean(line)[0] for line in lines] == [1, 0, 0]


def test_entry_checks_are_opt_in_and_see_all_files(bibclean):
    files = {"a.bib": "@misc{a, crossref = {b}}\n@booklet{c,\n crossref = {z}}", "b.bib": "@misc{b,}"}
    assert bibclean("a.bib b.bib", files)[::2] == (0, "")
    assert bibclean("--check-entries a.bib b.bib")[::2] == (
        0,
        "%% \"a.bib\", line 2: entry 'c': missing required field title.\n"
        "%% \"a.bib\", line 3: entry 'c': its crossref 'z' is in no file.\n",
    )


def opened(log):
    return [line.removeprefix("%% open file [").rstrip("]") for line in log.splitlines()]


def test_the_order_of_init_files(bibclean, monkeypatch):
    assert opened(bibclean("-trace")[2]) == [init_files.DEFAULTS]
    assert opened(bibclean("-trace", {"etc/bibcleanrc": "", ".bibcleanrc": ""})[2]) == [
        "etc/bibcleanrc",
        "./.bibcleanrc",
    ]
    monkeypatch.setenv("BIBINPUTS", "one:two:three")
    files = dict.fromkeys(
        ["bin/.bibcleanrc", "home/.bibcleanrc", "two/.bibcleanrc", "x", "y", "a.bib", "a.ini"], ""
    )
    files["x"] = "-init-file y % nested"
    assert opened(bibclean("a.bib -init-file x -trace", files | {"three/.bibcleanrc": ""})[2]) == list(files)
    assert opened(bibclean("a.bib -init-file x -trace -no-read")[2]) == ["x", "y", "a.bib"]
    monkeypatch.setenv("BIBCLEANINI", "rc")
    monkeypatch.setenv("BIBCLEANEXT", ".rc")
    assert opened(bibclean("a.bib -trace", {"one/rc": "", "a.rc": ""})[2])[1:] == ["one/rc", "a.bib", "a.rc"]


def test_the_last_setting_wins_and_a_files_own_holds_for_it_alone(bibclean):
    files = {".bibcleanrc": "-align-equals", "a.ini": "-no-fix-names", "a.bib": UNTIDY, "b.bib": UNTIDY}
    output = bibclean("-no-align -fix-names a.bib b.bib", files)[1]
    assert output == TIDY.replace("P. D. Q. Bach", "Bach, P. D. Q.") + "\n" + TIDY


def test_circular_and_missing_init_files_only_warn(bibclean):
    status, output, log = bibclean("-init-file x", {"x": "-init-file x\n-init-file none"})
    assert (status, output) == (0, TIDY)
    assert [line[:16] for line in log.splitlines()] == ['%% Init file "x"', '%% Init file "no']


@pytest.mark.parametrize(
    "line", ["pages", "pages = D", 'pages = "D', "-bogus", "--in-place", "-scribe a.bib"]
)
def test_a_bad_line_stops_the_run(bibclean, line):
    status, output, log = bibclean("", {".bibcleanrc": f"% fine\n{line}"})
    assert (status, output) == (1, "")
    assert log.startswith('?? "./.bibcleanrc", line 2: ')


@pytest.mark.parametrize(
    ("pattern", "good", "bad"),
    [
        (r"\"D--D\"", "23--27", "23--27x"),
        (r"\"ad A\"", "x1 yz", "xx1 yz"),
        (r"\"r.R\"", "i-XIV", "ii-X"),
        (r"\"w:w\"", "a1, (b", "a1b"),
        (r"\"W\"", "a b1 c", "a-b"),
        (r"\"X\"", "a-b, c", "a@b"),
        (r"\"D \\an\\d D\"", "11 and 12", "11 xn1 12"),
        (r"\"A-AD-D\"", r"{TN}-K\slash 27-70", "TN-K 27-70"),
        (r"\"D", "1 and so on", "x"),
        (r"\"\0x25\045%\"\0ignored", "%%%", "%%"),
    ],
)
def test_the_pattern_language(bibclean, pattern, good, bad):
    source = f"@misc{{k, own = {{{good}}},\n own = {{{bad}}}}}"
    log = bibclean("", {".bibcleanrc": f'Own = "{pattern}" % remark'}, source)[2]
    assert log == f'%% "stdin", line 2: Unexpected value in ``own = "{bad}"\'\'.\n'


@pytest.mark.parametrize("separator", ["=", ":", " ", " = ", " : ", " \\\n "])
def test_patterns_can_be_dropped_and_listed(bibclean, separator):
    files = {"x": f'year{separator}""\nyear{separator}"\\"dd\\""'}
    log = bibclean("-init-file x -print-patterns", files, "@misc{k, year = 84, year = 1984}")[2]
    assert log.splitlines()[-2:] == [
        'file=[x] field=[year        ] pattern=["dd"]',
        '%% "stdin", line 1: Unexpected value in ``year = "1984"\'\'.',
    ]


def test_messages_and_key_patterns(bibclean):
    patterns = 'own = "\\"D\\"" "%e %k: %f = %v, 5%%"\nown = "\\"A\\"" \\\n "?No letters"\nkey = "A:Add"'
    source = "@book{Knuth:TB86, own = 1, key = {x}}\n@misc{k,\n own = {x}}"
    status, output, log = bibclean("", {".bibcleanrc": patterns}, source)
    assert log.splitlines() == [
        '%% "stdin", line 1: Book Knuth:TB86: own = "1", 5%.',
        "%% \"stdin\", line 2: Unexpected value in ``key = k''.",
        '?? "stdin", line 3: No letters.',
    ]
    assert status == 1
    assert '@Misc{k,\n?? No letters.\n  own =          "x",\n' in output
