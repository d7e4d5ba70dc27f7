"""CSL styles under the layer that both hosts share."""

import pytest
from csl_support import BIB, author_date, numeric
from site_support import Site, cite, listing

pytestmark = pytest.mark.usefixtures("pandoc")


def site(folder, style, pages):
    return Site(folder, pages, BIB, {"style.csl": style}, default_style="style.csl")


def test_a_letter_means_one_work_on_every_page(tmp_path, runs):
    pages = {key: [cite(key), cite(key, mode="year"), listing(scope="page")] for key in ("tex", "lit")}
    built = site(tmp_path, author_date(), pages)
    assert built.texts(".bibext-cite", "tex") == ["(Knuth, 1984b)", "1984b"]
    assert built.texts(".bibext-text", "lit") == ["Knuth, D.E. 1984a. Literate programming."]
    assert built.hrefs(".bibext-cite a", "tex") == ["tex#bib-tex"] * 2
    assert (built.warnings, len(runs)) == ([], 1)


def test_each_page_has_its_own_numbers(tmp_path, runs):
    orders = {"one": ["tex", "lit", "latex"], "two": ["latex", "tex"]}
    pages = {name: [cite(*keys), cite("latex"), listing(scope="page")] for name, keys in orders.items()}
    built = site(tmp_path, numeric(layout='prefix="(" suffix=")"'), pages)
    assert built.texts(".bibext-cite", "one") == ["(1–3)", "(3)"]
    assert built.texts(".bibext-cite", "two") == ["(1,2)", "(1)"]
    assert len(runs) == 2


def test_works_cited_in_full_share_a_run(tmp_path, runs):
    built = site(tmp_path, numeric(), [cite(key, mode="full") for key in ("tex", "dragon", "latex")])
    assert built.texts(".bibext-cite") == ["The TeXbook", "Compilers", "Manual"]
    assert len(runs) == 1
