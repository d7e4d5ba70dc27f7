import pytest
from tex_support import converted, shown, table

from bibext.diagnostics import Code, Severity
from bibext.tex.verbatim import bare_doi, doi_url, verbatim

SICI = "10.1002/(SICI)1-2(199911/12)8:6<500::AID-X>3.0.CO;2-8"
LINKS = r"""
    \href{https://e.org/a_b#c}{A \emph{b}} => <link https://e.org/a_b#c>A <emph>b</></>
    \href{https://e.org}{\url{e.org} \cite{k}} => <link https://e.org>e.org [k]</>
    \href{https://e.org}{} => <link https://e.org>https://e.org</>
    \href{https://e.org/ a b.pdf}{c} => <link https://e.org/a%20b.pdf>c</>
    \href{paper.pdf}{PDF} => <link paper.pdf>PDF</>
    \url{www.e.org} \url{notes.txt} => <link https://www.e.org>www.e.org</> notes.txt
    \url|http://e.org/{| => <link http://e.org/{>http://e.org/{</>
    \url{me@e.org} => <link mailto:me@e.org>me@e.org</>
    \path|a_b~c| \nolinkurl{e.org/~a} => <code>a_b~c</> e.org/~a
    \doi{10.1000/a\_b} => doi:<link https://doi.org/10.1000/a_b>10.1000/a_b</>
    DOI: \doi{https://doi.org/10.1000/a} => DOI: <link https://doi.org/10.1000/a>10.1000/a</>
    doi:10.1000/a--b_c. => doi:<link https://doi.org/10.1000/a--b_c>10.1000/a--b_c</>.
    12.10.2019/13.10.2019 => 12.10.2019/13.10.2019
    \arXiv{2101.00001} => <link https://arxiv.org/abs/2101.00001>arXiv:2101.00001</>
    see \cite{a_1, b} => see [<cite a_1>, <cite b>]
    \citep[see][p.~4]{a} \citealp{b} => [see <cite a>, p.⍽4] <cite b>
"""
ADDRESS = "http://e.org/~a_b--c%20d?e=1&f#g"


@pytest.mark.parametrize(("tex", "expected"), table(LINKS))
def test_links_and_citations(tex, expected):
    assert shown(tex) == expected


@pytest.mark.parametrize("frame", ["%s", r"\url{%s}", "{%s}", r"\path{%s}"])
@pytest.mark.parametrize(
    "written",
    [
        ADDRESS,
        r"http://e.org/\~{}a\_b--c\%20d?e=1\&f\#g",
        r"http://e.org/{\textasciitilde}a{\_}b--c{\%}20d?e=1&amp;f{\#}g",
        r"http://e.org/$\sim$a\textunderscore b--c%20d?e=1&f#g",
    ],
)
def test_an_address_is_never_prose(frame, written):
    assert shown(frame % written) == f"<link {ADDRESS}>{ADDRESS}</>"


@pytest.mark.parametrize(("before", "after"), [("(", ")."), ("at ", ", and"), ("<", ">"), ("[", "]")])
def test_punctuation_around_a_bare_address_is_not_part_of_it(before, after):
    url = "https://e.org/a_(b)"
    assert shown(before + url + after) == f"{before}<link {url}>{url}</>{after}"


def test_a_bare_doi_may_hold_brackets():
    assert shown(SICI) == f"<link {doi_url(SICI)}>{SICI}</>"


def test_macros_build_addresses():
    preamble = r"\def\home{http://e.org/~me}\def\abs#1{https://e.org/abs/#1}\def\url#1{{\tt #1}}"
    assert shown(r"\href{\home/a}{b}", preamble) == "<link http://e.org/~me/a>b</>"
    assert shown(r"\abs{12.3}", preamble) == "<link https://e.org/abs/12.3>https://e.org/abs/12.3</>"
    assert shown(r"\url{e.org/a}", preamble) == "<link https://e.org/a>e.org/a</>"


@pytest.mark.parametrize(
    "tex",
    [
        r"\href{javascript:go()}{x}",
        r"\href{ JaVa\-Script:go()}{x}",
        r"\href{&#106;avascript:go()}{x}",
        r"\def\s{vbscript}\href{\s:go}{x}",
        r"\url{data:text/html,x}",
        r"\url{javascript://x}",
        '<a href="javascript:go()">x</a>',
    ],
)
def test_an_address_that_runs_code_is_not_linked(tex):
    text, findings = converted(tex)
    assert "<link" not in text
    assert text.endswith("x")
    assert [(finding.code, finding.severity) for finding in findings] == [(Code.UNSAFE_URL, Severity.WARNING)]


@pytest.mark.parametrize(
    ("value", "expected"),
    table(r"""
        \url{http://e.org/a\_b} => http://e.org/a_b
        \href{http://e.org}{label} => http://e.org
        \url{http://a.org} \url{http://b.org} => http://a.org http://b.org
        http://e.org/a$\backslash$_b{\textbackslash}\%20 => http://e.org/a_b%20
        http:\/\/e.org/M{\"u}ller?a=1&amp;b => http://e.org/Müller?a=1&b
    """),
)
def test_verbatim_fields(value, expected):
    assert verbatim(value) == expected


@pytest.mark.parametrize(
    "value",
    [
        r"10.1000/a\_b",
        "doi: 10.1000/a_b",
        "http://dx.doi.org/10.1000%2Fa%5C_b",
        "https://e.org/doi/10.1000/a_b",
    ],
)
def test_spellings_of_a_doi(value):
    assert bare_doi(value) == "10.1000/a_b"
    assert doi_url(value) == "https://doi.org/10.1000/a_b"
