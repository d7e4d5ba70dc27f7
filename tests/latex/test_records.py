"""The readers of .aux and .bcf files."""

import contextlib

import pytest
from hypothesis import given
from hypothesis import strategies as st
from latex_support import aux
from support import write_files

from bibext.diagnostics import BibextError, Code, ignore
from bibext.latex.document import read_document


def read(folder, files, name="paper.aux"):
    write_files(folder, files)
    findings = []
    return read_document(str(folder / name), findings.append), findings


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
def test_any_encoding_and_line_end(encoding, newline, tmp_path):
    text = aux("gödel, b", "a,b").replace("\n", newline)
    assert read(tmp_path, {"paper.aux": text.encode(encoding)})[0].keys == ["gödel", "b", "a"]


def test_included_files_count_at_their_place(tmp_path):
    files = {"paper.aux": '\\citation{a}\n\\@input{"c d/e.aux"}\n\\citation{c}', "c d/e.aux": "\\citation{b}"}
    assert read(tmp_path, files)[0].keys == ["a", "b", "c"]


def test_a_cycle_and_a_cut_line_are_reported(tmp_path):
    document, findings = read(tmp_path, {"paper.aux": "\\citation{a}\n\\@input{paper.aux}\n\\citation{b"})
    assert document.keys == ["a"]
    assert [(finding.code, finding.line) for finding in findings] == [(Code.CYCLE, 2), (Code.AUX, 3)]


def test_the_nesting_limit(tmp_path):
    files = {f"{number}.aux": f"\\@input{{{number + 1}.aux}}" for number in range(300)}
    with pytest.raises(BibextError, match="limit of 200 levels"):
        read(tmp_path, files, "0.aux")


@pytest.mark.parametrize("text", ["", "<bcf:controlfile>", "<html/>", "<!DOCTYPE a><controlfile/>"])
def test_a_damaged_control_file_is_refused(text, tmp_path):
    with pytest.raises(BibextError, match=r"paper\.bcf:1: not a whole biblatex control file"):
        read(tmp_path, {"paper.bcf": text}, "paper.bcf")


PIECES = {
    "aux": ["\\citation{", "\\bibdata{", "\\@input{", "\\abx@aux@cite", "{0}", "}", "\n", ",", "paper.aux"],
    "bcf": ["<citekey>", "</citekey>", '<datasource glob="true">', "</datasource>", "{a,b}", "[", "**"],
}


@pytest.mark.parametrize("suffix", PIECES)
@given(data=st.data())
def test_any_text_is_read_or_refused(suffix, data, tmp_path):
    text = "".join(data.draw(st.lists(st.sampled_from([*PIECES[suffix], "a", "é", "\0", " ", '"', "~"]))))
    path = tmp_path / f"paper.{suffix}"
    path.write_text(text if suffix == "aux" else f"<controlfile>{text}</controlfile>")
    with contextlib.suppress(BibextError):
        keys = read_document(str(path), ignore).keys
        assert all(key and key in text for key in keys)
