"""Field text stays text, in markup that is valid HTML and well-formed XML."""

from xml.etree import ElementTree

import html5lib
import pytest
from site_support import Site, cite, listing

from bibext.html.mathml import to_mathml

KEY = "k\"><script>'&"
HOSTILE = '"><script>alert(1)</script><img src=x onerror=alert(1)> & \x01 ]]>'
FIELDS = ("author", "title", "journal", "abstract", "keywords", "note", "doi", "pmid", "preview")
BIB = (
    f"@a<b>{{{KEY}, url = {{https://a.org/{HOSTILE}}}, "
    + ", ".join(f"{name} = {{{HOSTILE}}}" for name in FIELDS)
    + "}"
)
EVERYTHING = {"show": "abstract, keywords, bibtex, download", "search": True, "max_authors": 1}
TEMPLATE = '<img alt="{{ fields.title }}" src="{{ fields.preview }}" />{{ html.title }}{{ key }}{{ text }}'


@pytest.mark.parametrize(
    "options", [{}, {"list": "bullet"}, {"list": "enumerated"}, {"template": "entry.html"}]
)
def test_no_field_becomes_markup(tmp_path, options):
    site = Site(tmp_path, [cite(KEY), listing(**EVERYTHING, **options)], BIB, {"entry.html": TEMPLATE})
    assert site.keys() == [KEY]
    assert not site.select("script, [onerror]")
    assert "alert(1)" in site.texts(".bibext-text")[0]
    ElementTree.fromstring(f"<body>{site.html['index']}</body>")
    html5lib.HTMLParser(strict=True).parseFragment(site.html["index"])


def test_math_is_mathml(tmp_path):
    site = Site(tmp_path, [listing(all=True)], r"@misc{k, title = {On {$\frac{a<b}{\sqrt{c}}$}}}")
    assert site.texts("math mfrac > *") == ["a<b", "c"]


@pytest.mark.parametrize(
    "tex", [r"\text{<script>x</script>}", r"\href{javascript:x}{y}", r'\color{"a}{y}', r"\style{x}{y}"]
)
def test_math_sets_no_markup_of_its_own(tex):
    elements = list(ElementTree.fromstring(to_mathml(tex) or "<math/>").iter())
    assert not [e for e in elements if "script" in e.tag or e.attrib.keys() & {"href", "style", "class"}]


@pytest.mark.parametrize("tex", [r"\unknowncommand{x}", r"\left(", "x^"])
def test_math_that_cannot_be_converted_is_left_to_its_plain_form(tex):
    assert to_mathml(tex) is None


def test_a_template_has_the_documented_context(tmp_path):
    bib = r"""@book{k, author = {Abel, Al and others}, title = {\emph{A} \& B}, year = 2020,
        doi = {10.1/a\_b}, preview = {a~b.png}, home = {javascript:alert(1)}}"""
    expected = {
        "{{ key }} {{ type }} {{ label }}": "k book 1",
        "{{ authors | join('; ') }}": '<strong class="bibext-highlight">Al Abel</strong>; et al.',
        "{{ fields.title }}": "A &amp; B",
        "{{ html.title }}": "<em>A</em> &amp; B",
        "{{ fields.doi }} {{ fields.preview }}": "10.1/a_b a~b.png",
        "{{ fields.home }}{{ fields.absent }}": "",
        "{{ links[0].field }} {{ links[0].label }} {{ links[0].url }}": "doi DOI https://doi.org/10.1/a_b",
        "{{ 'bibext-text' in text }} {{ 'bibext-links' in extras }}": "True True",
    }
    items = [listing(all=True, template="t.html", highlight="Abel")]
    [body] = Site(tmp_path, items, bib, {"t.html": "|".join(expected)}).select(".bibext-body")
    assert body.decode_contents().replace("\u00a0", " ").split("|") == list(expected.values())


@pytest.mark.parametrize("fault", ["{% if %}", "{{ 1 / 0 }}", "{{ key | nofilter }}"])
def test_a_faulty_template_warns_once_with_its_line_and_the_entries_still_show(tmp_path, fault):
    site = Site(tmp_path, [listing(all=True, template="t.html")], files={"t.html": f"<b>\n{fault}"})
    [warning] = site.warnings
    assert "t.html:2: " in warning
    assert len(site.select(".bibext-text")) == 5
