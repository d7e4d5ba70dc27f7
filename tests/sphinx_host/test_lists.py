import json

import pytest
from sphinx_support import Docs, bibliography, page, section, toctree

SELECTIONS = {
    ".. bibliography:: :filter: year>=2021": "zed",
    ".. bibliography:: refs.bib :filter: year<2000 :sort: year": "turing knuth",
    '.. bibliography:: :filter: title = "a :all: b" or year=1981 :limit: 1': "knuth",
    bibliography(): "knuth",
    bibliography(":cited:"): "knuth",
    bibliography(":notcited:", ":exclude: ng1, ng2"): "turing berg zed",
    bibliography(":all:", ":sort: -$date, title", ":limit: 2"): "zed ng1",
    bibliography(":filter: year==2020"): "ng1 ng2 berg",
    bibliography(':filter: type == "book" or', '   author % "zed"'): "knuth zed",
    bibliography(':filter: {"index"} & docnames'): "knuth",
    bibliography(":filter: not cited and year<2000"): "turing",
    bibliography(":filter: False", "", "zed", "turing"): "turing zed",
    bibliography(":keys: zed", "", "turing"): "knuth turing zed",
}


def test_selections(tmp_path):
    site = Docs(tmp_path, "\n\n".join([":cite:`knuth`", *SELECTIONS])).build()
    assert dict(zip(SELECTIONS, map(" ".join, site.lists()), strict=True)) == SELECTIONS
    assert site.link_faults() == []


def test_files_are_found_from_the_page_and_from_the_top(tmp_path):
    lists = [f".. bibliography:: {name}\n   :all:" for name in ("own.bib", "/sub/own.bib")]
    files = {
        "index.rst": page("Top", toctree("sub/page")),
        "sub/page.rst": page("Page", *lists),
        "sub/own.bib": "@misc{own, title = {Own}, author = {O. Wn}}",
    }
    assert Docs(tmp_path, files).build().lists("sub/page.html") == [["own"], ["own"]]


def test_a_wrong_option_costs_a_warning_and_not_the_list(tmp_path):
    site = Docs(tmp_path, bibliography(":filter: year>2021", ":grup-by: year")).build(warns=True)
    assert site.lists() == [["zed"]]
    assert "index.rst:4: WARNING: no list option 'grup-by'; did you mean 'group-by'?" in site.warnings[0]


def test_lists_on_several_pages_do_not_warn_and_the_nearest_is_linked(tmp_path):
    own = bibliography(":filter: docname in docnames")
    files = {name: page(name, ":cite:`knuth`", own) for name in ("a.rst", "b.rst")}
    files["all.rst"] = page("All", bibliography())
    files["index.rst"] = page("Top", ":cite:`knuth`", toctree("a", "b", "all"))
    docs = Docs(tmp_path, files)
    site = docs.build()
    assert site.links(name="a.html") == site.links(name="b.html") == ["#bib-knuth"]
    assert site.links() == ["all.html#bib-knuth"]
    back = [f"{name}.html#citing-knuth" for name in ("index", "a", "b")]
    assert site.links(".bibext-backlinks a", "all.html") == back
    docs.configure(backlinks=False)
    assert docs.build().links(".bibext-backlinks a", "all.html") == []


def test_citation_order_follows_the_toctree(tmp_path):
    files = {"a.rst": page("A", ":cite:`knuth`"), "z.rst": page("Z", ":cite:`zed`")}
    files["index.rst"] = page("Top", toctree("z", "a"), bibliography(":style: unsrt"))
    assert Docs(tmp_path, files).build().lists() == [["zed", "knuth"]]


def test_prefixes_and_enumerated_lists_can_be_cited(tmp_path):
    first = bibliography(":list: enumerated", ":enumtype: upperroman", ":start: 3", ":keyprefix: a-")
    second = bibliography(":list: enumerated", ":start: continue", ":labelprefix: B")
    site = Docs(tmp_path, f":cite:`a-knuth` :cite:`knuth`\n\n{first}\n\n{second}").build()
    assert site.citations() == ["[III]", "[B4]"]
    assert site.link_faults() == []


def test_a_list_alone_in_its_section_serves_the_section_around_it(tmp_path):
    own = bibliography(":scope: section")
    one = section("One", ":cite:`knuth`", "Sources\n~~~~~~~", own)
    site = Docs(tmp_path, f"{one}\n\n{section('Two', ':cite:`zed`', own)}").build()
    assert site.lists() == [["knuth"], ["zed"]]


def test_ids_are_stable_and_distinct(tmp_path):
    bib = "@misc{a:1, title = {X}, author = {A}} @misc{a_1, title = {Y}, author = {B}}"
    text = f":cite:`a:1,a_1` :footcite:`a:1,a_1`\n\n{bibliography()}"
    docs = Docs(tmp_path, {"index.rst": page("Top", text), "refs.bib": bib})
    before = docs.build().links()
    docs.write({"index.rst": page("Top", ".. _new:", "More [#]_.", ".. [#] Text.", text)})
    assert docs.build().links() == before
    assert len(set(before)) == 4


def test_labels_and_classes_before_a_list_stay_with_it(tmp_path):
    text = f":ref:`the list <works>`\n\n.. _works:\n\n.. rst-class:: wide\n\n{bibliography(':keys: zed')}"
    assert Docs(tmp_path, text).build().soup().select("#works.wide .bibext-entry")


def test_entries_reach_the_search_index_without_their_controls(tmp_path):
    site = Docs(tmp_path, bibliography(":all:", ":show: abstract, bibtex")).build()
    terms = json.loads(site.read("searchindex.js").partition("(")[2][:-1])["terms"]
    assert {"zebra", "morain", "knuth"} <= set(terms)
    assert not {"copi", "bibext", "span"} & set(terms)


def test_only_leaves_no_link_to_what_it_hides(tmp_path):
    def only(tag, text):
        return f".. only:: {tag}\n\n   " + text.replace("\n", "\n   ")

    index = [":cite:`knuth`", only("latex", ":cite:`zed` :footcite:`berg`"), only("latex", bibliography())]
    index += [only("html", bibliography(":style: plain")), toctree("other")]
    other = page("Other", ":cite:`x-turing`", only("latex", bibliography(":keyprefix: x-")))
    site = Docs(tmp_path, {"index.rst": page("Top", *index), "other.rst": other}).build()
    assert (site.citations(), site.lists()) == (["[1]"], [["knuth", "zed"]])
    assert site.citations("other.html") == ["[Tur36]"]
    assert site.link_faults() == []


def test_ifconfig_and_metadata_leave_no_link_to_what_they_hide(tmp_path):
    def ifconfig(expression, text):
        return f".. ifconfig:: {expression}\n\n   {text}"

    shown = [ifconfig("version == '1'", ":cite:`knuth`"), ifconfig("builder == 'html'", bibliography())]
    hidden = [ifconfig("version == '2'", text) for text in (":cite:`zed`", bibliography())]
    index = ":source: :cite:`turing`\n\n" + page("Top", *hidden, *shown)
    site = Docs(tmp_path, {"index.rst": index}, extensions=["sphinx.ext.ifconfig"]).build()
    assert (site.citations(), site.lists()) == (["[Knu81]"], [["knuth", "turing", "zed"]])
    assert site.links(".bibext-backlinks a") == ["#citing-knuth"]
    assert site.link_faults() == []


def test_a_faulty_ifconfig_is_reported_once(tmp_path, capsys):
    text = f".. ifconfig:: nonesuch\n\n   :cite:`zed`\n\n{bibliography()}"
    site = Docs(tmp_path, text, extensions=["sphinx.ext.ifconfig"]).build(warns=True)
    assert "".join([*site.warnings, capsys.readouterr().err]).count("NameError") == 1
    assert site.link_faults() == []


def outline(element):
    """Nested lists of links, as nested Python lists."""
    found = []
    for item in element.find("ul").find_all("li", recursive=False):
        found += [item.a.get_text(), *([outline(item)] if item.ul else [])]
    return found


def test_group_headings_are_sections_in_every_table_of_contents(tmp_path):
    works = bibliography(":filter: year>=2020", ":group-by: year, $type")
    papers = page(
        "Papers", ".. contents::\n   :local:", section("Recent", works, "Later\n~~~~~"), section("End")
    )
    files = {"index.rst": page("Top", toctree("papers")), "papers.rst": papers}
    docs = Docs(tmp_path, files)
    expected = ["Recent", ["2023", ["Miscellaneous"], "2020", ["Journal articles"], "Later"], "End"]
    for _ in range(2):
        site = docs.build()
        soup = site.soup("papers.html")
        assert [heading.name for heading in soup.select(".bibext-group > :first-child")] == ["h3", "h4"] * 2
        assert outline(site.soup().select_one(".toctree-wrapper")) == ["Papers", expected]
        assert outline(soup.select_one(".sphinxsidebar")) == ["Papers", expected]
        assert outline(soup.select_one(".contents")) == expected
        assert site.link_faults() == []
        docs.write({"index.rst": files["index.rst"]})


def test_group_headings_are_numbered_with_their_page(tmp_path):
    files = {"index.rst": page("Top", toctree(":numbered:", "papers"))}
    files["papers.rst"] = page(
        "Papers", bibliography(":filter: year>=2020", ":group-by: year"), section("End")
    )
    assert Docs(tmp_path, files).build().texts("h2", "papers.html") == [
        "1.1. 2023¶",
        "1.2. 2020¶",
        "1.3. End¶",
    ]


def test_a_list_with_no_groups_leaves_nothing_in_a_contents_directive(tmp_path):
    site = Docs(tmp_path, f".. contents::\n   :local:\n\n{bibliography(':all:')}").build()
    assert not site.soup().select(".contents")


def test_groups_inside_an_admonition_get_rubrics(tmp_path):
    site = Docs(tmp_path, ".. note::\n\n   .. bibliography:: :filter: year>2020 :group-by: year").build()
    assert site.texts(".note .bibext-group > .rubric") == ["2023"]


@pytest.mark.parametrize(
    ("builder", "name"),
    [("html", "a/b/page.html"), ("dirhtml", "a/b/page/index.html"), ("singlehtml", "index.html")],
)
def test_local_files_and_downloads_are_published(tmp_path, builder, name):
    files = {
        "index.rst": page("Top", toctree("a/b/page")),
        "a/b/page.rst": page("Page", bibliography(":all:", ":show: download")),
        "refs.bib": "@misc{x, author = {A. B}, title = {T}, pdf = {papers/my paper#1.pdf}}",
        "papers/my paper#1.pdf": b"%PDF",
    }
    site = Docs(tmp_path, files).build(builder)
    assert len(site.links(".bibext-list a.bibext-button", name)) == 2
    assert site.link_faults() == []
    assert site.read("papers/my paper#1.pdf") == "%PDF"


def test_entries_that_the_peer_loses_or_prints_raw(tmp_path):
    bib = r"""
    @preamble{"\newcommand{\tool}{Gizmo}"}
    @article{tex, author = {A. Ab}, title = {{\emph{On} \tool{} and $\alpha$}}, journal = {J}, year = 2000,
      note = {\href{https://example.org/}{Site}}}
    @misc{twice, author = {B. Bc}, title = {Once}} @misc{twice, author = {B. Bc}, title = {Once}}
    @inproceedings{child, author = {C. Cd}, title = {Child}, crossref = {parent}}
    @proceedings{parent, title = {Meeting}, booktitle = {Meeting}, year = 1999}
    @thesis{thesis, author = {D. De}, title = {Thesis}, institution = {ETH}, date = {2001}}
    @article{bare, author = {E. Ef}, title = {No journal}}
    """
    files = {"index.rst": page("Top", ":cite:`tex,twice,child,thesis,bare`", bibliography()), "refs.bib": bib}
    site = Docs(tmp_path, files).build()
    tex, twice, child, thesis, bare = site.texts(".bibext-text")
    assert tex == "A. Ab. On Gizmo and α. J, 2000. Site."
    assert site.soup().select_one(".bibext-cite a")["title"].replace("\xa0", " ") == tex
    assert site.links(".bibext-text a") == ["https://example.org/"]
    assert "Once" in twice
    assert "Meeting, 1999" in child
    assert "ETH, 2001" in thesis
    assert bare == "E. Ef. No journal."


def test_a_papers_citations_in_either_order(tmp_path):
    lists = [bibliography(":aux: paper.aux", *sort) for sort in ([], [":sort: $cited"])]
    files = {"index.rst": page("Top", *lists), "paper.aux": "\\citation{zed}\n\\citation{knuth}\n"}
    assert Docs(tmp_path, files).build().lists() == [["knuth", "zed"], ["zed", "knuth"]]
