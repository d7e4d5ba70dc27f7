"""After any edit a rebuild equals a clean build, and writes only the pages that change."""

import pytest
from sphinx_support import BIB, Docs, bibliography, page, toctree

FILES = {
    "index.rst": page("Top", toctree(":glob:", "part/index", "p*")),
    "part/index.rst": page("Part", toctree("papers")),
    "part/papers.rst": page(
        "Papers", bibliography(":filter: year>2020", ":group-by: year", ":show: download")
    ),
    "p1.rst": page("One", ":cite:`turing`"),
    "p2.rst": page("Two", ":cite:`knuth`"),
    "p3.rst": page("Three", "No citation."),
    "p4.rst": page("Four", ":footcite:`berg`"),
    "p5.rst": page("Five", bibliography(":aux: paper.aux", ":keyprefix: paper-")),
    "prefs.rst": page("References", bibliography()),
    "paper.aux": "\\citation{ng1}\n",
}
# Files to write, and the pages that change. Sphinx adds the pages whose toctrees hold those.
EDITS = {
    "nothing": ({}, ""),
    "a page is touched": ({"p1.rst": FILES["p1.rst"]}, "p1"),
    "a citation moves down": ({"p1.rst": page("One", "Text.", ":cite:`turing`")}, "p1"),
    "a new citation renumbers": ({"p3.rst": page("Three", ":cite:`ng2`")}, "p1 p3 prefs"),
    "a citation goes": ({"p2.rst": page("Two", "None.")}, "p1 p2 prefs"),
    "a cited entry": ({"refs.bib": BIB.replace("computable", "other")}, "p1 prefs"),
    "a footnote's entry": ({"refs.bib": BIB.replace("Glaciers", "Snow")}, "p4"),
    "an entry that is not shown": ({"refs.bib": BIB.replace("Bananas", "Plums")}, ""),
    "a new group": ({"refs.bib": BIB.replace("2023", "2024")}, "part/papers part/index"),
    "the last group goes": ({"refs.bib": BIB.replace("2023", "2003")}, "part/papers part/index"),
    "the paper cites more": ({"paper.aux": "\\citation{ng1,ng2}\n"}, "p5"),
}


def assert_equals_a_clean_build(docs, rebuilt, builder="html"):
    ours, clean = rebuilt.files(), docs.build(builder, folder="clean").files()
    # Sphinx keeps the words of old pages in its index, and the pages of removed sources.
    names = (set(ours) | set(clean)) - {"searchindex.js"}
    assert [name for name in names if ours.get(name) != clean.get(name)] == []


@pytest.mark.parametrize("edit", EDITS)
def test_an_edit(tmp_path, edit):
    docs = Docs(tmp_path, FILES, default_style="plain")
    docs.build()
    files, changed = EDITS[edit]
    docs.write(files)
    rebuilt = docs.build()
    assert rebuilt.written == ({*changed.split(), "index"} if changed else set())
    assert_equals_a_clean_build(docs, rebuilt)


def test_a_change_of_style(tmp_path):
    docs = Docs(tmp_path, FILES)
    docs.build()
    docs.configure(default_style="abbrv")
    rebuilt = docs.build()
    assert "p3" not in rebuilt.written
    assert rebuilt.citations("p1.html") == ["[2]"]
    assert_equals_a_clean_build(docs, rebuilt)


def test_a_removed_page(tmp_path):
    docs = Docs(tmp_path, FILES, default_style="plain")
    docs.build("text")
    (docs.source / "p2.rst").unlink()
    rebuilt = docs.build("text")
    (rebuilt.folder / "p2.txt").unlink()
    assert "[1]" in rebuilt.read("p1.txt")
    assert_equals_a_clean_build(docs, rebuilt, "text")


def test_builders_that_share_an_environment_each_catch_up(tmp_path):
    docs = Docs(tmp_path, FILES)
    for builder in "html", "text":
        docs.build(builder)
    docs.write({"refs.bib": BIB.replace("computable", "other")})
    docs.build("singlehtml")
    for builder in "html", "text":
        assert_equals_a_clean_build(docs, docs.build(builder), builder)


def test_a_heading_follows_its_entry_on_other_pages(tmp_path):
    files = FILES | {"p1.rst": page("On :cite:t:`turing`"), "p4.rst": page("Four", ":doc:`p1`")}
    docs = Docs(tmp_path, files)
    docs.build()
    docs.write({"refs.bib": BIB.replace("Turing", "Church")})
    rebuilt = docs.build()
    assert rebuilt.texts("section > p", "p4.html") == ["On Church [Chu36]"]
    assert_equals_a_clean_build(docs, rebuilt)


def test_a_sidebar_that_shows_all_sections_follows_the_groups(tmp_path):
    conf = "html_sidebars = {'**': ['globaltoc.html']}\nhtml_theme_options = {'globaltoc_collapse': False}"
    docs = Docs(tmp_path, FILES, conf)
    docs.build()
    docs.write({"refs.bib": BIB.replace("2023", "2024")})
    assert "2024" in docs.build().texts(".sphinxsidebar a", "p3.html")


def test_a_template_and_a_published_file(tmp_path):
    files = {
        "index.rst": page("Top", bibliography(":all:", ":template: entry.html")),
        "refs.bib": "@misc{x, author = {A. B}, title = {T}, pdf = {x.pdf}}",
    }
    docs = Docs(tmp_path, files | {"entry.html": "old", "x.pdf": "old"})
    docs.build()
    docs.write({"entry.html": "new", "x.pdf": "new"})
    site = docs.build()
    assert (site.texts(".bibext-body"), site.read("x.pdf")) == (["new"], "new")


def test_a_damaged_ledger_only_costs_time(tmp_path):
    docs = Docs(tmp_path, FILES)
    docs.build()
    [ledger] = (tmp_path / "build" / "doctrees").glob("bibext-*")
    ledger.write_text("[1")
    assert len(docs.build().written) == 9


def test_the_environment_holds_no_entry(tmp_path):
    Docs(tmp_path, FILES).build()
    for path in (tmp_path / "build" / "doctrees").rglob("*.*"):
        assert b"Seminumerical" not in path.read_bytes()


def test_a_parallel_build_equals_a_serial_one(tmp_path):
    docs = Docs(tmp_path, FILES, default_style="unsrt")
    assert_equals_a_clean_build(docs, docs.build(parallel=2))
    assert docs.build(parallel=2).written == set()


def test_a_style_file(tmp_path):
    style = """ENTRY {} {} {} FUNCTION {book} { "\\bibitem{" cite$ * "} WORD" * write$ newline$ }
    FUNCTION {start} { "\\begin{thebibliography}{9}" write$ newline$ }
    FUNCTION {stop} { "\\end{thebibliography}" write$ newline$ }
    READ EXECUTE {start} ITERATE {call.type$} EXECUTE {stop}
    """
    index = page("Top", bibliography(":keys: knuth", ":style: own.bst"))
    docs = Docs(tmp_path, {"index.rst": index, "own.bst": style})
    assert docs.build().texts(".bibext-text") == ["WORD"]
    docs.write({"own.bst": style.replace("WORD", "OTHER")})
    assert docs.build().texts(".bibext-text") == ["OTHER"]


def test_a_page_that_finds_a_key_with_any(tmp_path):
    docs = Docs(tmp_path, FILES | {"p3.rst": page("Three", ":any:`knuth`")})
    docs.build()
    docs.write({"refs.bib": BIB.replace("1981", "1997")})
    assert docs.build().citations("p3.html") == ["[Knu97]"]
