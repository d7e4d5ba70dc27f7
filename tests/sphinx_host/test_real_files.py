import csv
import json
import re
import unicodedata

import pytest
from sphinx_support import Docs, bibliography, page
from support import CORPUS, run, shared, tex_file, tool

QUIET = "suppress_warnings = ['bibtex']"


def test_a_filter_selects_what_the_original_bib2bib_does(tmp_path):
    bib = tex_file("tugboat.bib")
    run([tool("bib2bib"), "-c", "year>=2020", "-oc", tmp_path / "keys", "-ob", tmp_path / "out.bib", bib])
    expected = (tmp_path / "keys").read_text().split()
    site = Docs(tmp_path, ".. bibliography:: :filter: year>=2020", bibfiles=[str(bib)]).build()
    assert len(expected) > 100
    assert sorted(site.lists()[0]) == sorted(expected)


@pytest.mark.sweep
@pytest.mark.parametrize("name", CORPUS)
def test_a_real_file_is_listed_whole(tmp_path, name):
    with open(shared("corpus/SOURCES.tsv"), encoding="utf-8") as table:
        [row] = [row for row in csv.reader(table, delimiter="\t") if row[0] == name]
    site = Docs(tmp_path, bibliography(":all:"), QUIET, bibfiles=[str(shared(f"corpus/{name}"))]).build()
    entries = site.read("index.html").split('class="bibext-entry"')[1:]
    assert len(entries) >= int(next(filter(str.isdecimal, row)))
    assert sum("\\" in re.sub("<[^>]*>", "", entry) for entry in entries) <= len(entries) * 0.005


def comparable(text):
    return " ".join(unicodedata.normalize("NFC", text).casefold().split())


@pytest.mark.sweep
def test_the_reported_cases(tmp_path):
    cases = json.loads(shared("cases/entries.json").read_text(encoding="utf-8"))
    faults = []
    for case in cases:
        files = {"index.rst": page("Top", bibliography(":all:", ":style: plain")), "refs.bib": case["bib"]}
        site = Docs(tmp_path / case["id"], files, QUIET).build()
        text = comparable(" ".join(site.texts(".bibext-entry")))
        choices = [[each] for each in case.get("contains", [])] + [case.get("contains_any") or [""]]
        wrong = [key for key in case["keys"] if key not in site.lists()[0]]
        wrong += [each for each in choices if not any(comparable(one) in text for one in each)]
        wrong += [each for each in case.get("absent", []) if comparable(each) in text]
        wrong += [url for url in case.get("hrefs", []) if url not in site.links(".bibext-entry a")]
        faults += [(case["id"], wrong, text)] if wrong else []
    assert faults == []
