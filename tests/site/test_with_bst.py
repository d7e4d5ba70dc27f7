"""What the site adds to .bst styles, which know nothing of pages, previews or its reference style."""

import pytest
from site_support import Site, cite, listing
from support import tex_file

BIB = r"""
@article{a, author = {Bo Berg}, title = {Alders}, journal = {J}, year = 2020}
@inproceedings{b, author = {Bo Berg}, title = {Birches in 2020: a view}, booktitle = {2020 Meeting},
  year = 2020, pages = {2020--2021}}
@misc{u, author = {Di Dahl}, title = {Docks}}
@misc{v, author = {Di Dahl}, title = {Vines}}
@misc{tool, title = {Shears}, year = 2015}
"""


def site(folder, style, pages, **settings):
    settings = {"reference_style": "author_year", **settings}
    return Site(folder, pages, BIB, default_style=str(tex_file(style)), **settings)


@pytest.mark.parametrize("style", ["plain.bst", "alpha.bst", "IEEEtran.bst", "apalike.bst", "plainnat.bst"])
def test_like_works_get_letters(tmp_path, style):
    built = site(tmp_path, style, [cite("b", "a"), cite("u", "v"), cite("tool"), listing()])
    assert built.texts(".bibext-cite") == [
        "[Berg, 2020b; Berg, 2020a]",
        "[Dahl, n.d.-a; Dahl, n.d.-b]",
        "[Shears, 2015]",
    ]
    for key, year in {"a": "2020a", "b": "2020b", "v": "n.d.-b"}.items():
        (text,) = built.texts(f"[data-key={key}] .bibext-text")
        assert text.count(year) == 1


def test_the_letter_goes_on_the_date(tmp_path):
    built = site(tmp_path, "IEEEtran.bst", [cite("b", "tool", "a"), listing()])
    assert built.texts(".bibext-text")[0].endswith("in 2020: a view,” in 2020 Meeting, 2020b, pp. 2020–2021.")


def test_letters_agree_between_orders_and_styles(tmp_path):
    pages = {
        "index": [cite("b", "a"), listing(scope="page")],
        "same": [cite("a", "b"), listing(scope="page")],
        "other": [cite("a", "b"), listing(scope="page", style="plain")],
    }
    built = site(tmp_path, "unsrtnat.bst", pages)
    for page in ("same", "other"):
        assert built.texts(".bibext-cite", page) == ["[Berg, 2020b; Berg, 2020a]"]
        assert built.texts("[data-key=a] .bibext-text", page) == ["Bo Berg. Alders. J, 2020b."]


@pytest.mark.parametrize(("reference_style", "year"), [("label", "2020"), ("author_year", "2020a")])
def test_a_preview_has_no_dash_for_its_authors(tmp_path, reference_style, year):
    built = site(tmp_path, "IEEEtran.bst", [cite("b"), cite("a"), listing()], reference_style=reference_style)
    assert built.texts(".bibext-text")[1].startswith("—")
    assert built.select(".bibext-cite a")[1]["title"].split() == f"B. Berg, “Alders,” J, {year}.".split()


def test_an_entry_that_the_style_prints_nothing_of_shows_its_key(tmp_path):
    built = Site(tmp_path, [listing(all=True)], "@misc{bare,}", default_style=str(tex_file("IEEEtran.bst")))
    assert built.texts(".bibext-text") == ["bare"]
