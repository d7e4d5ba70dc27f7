"""Each kind of document is built with the hook, and then again from the extracted file alone."""

from typing import NamedTuple

import pytest
from latex_support import MASTER, PLAIN_LIST, document, keys_in, latexmk
from support import bibext, run, tex_file, tool, write_files

BIBLATEX = r"""
@xdata{place, location = {Paris}}
@xdata{house, publisher = {House}, xdata = {place}}
@xdata{remarks, note = {A remark}}
@book{book, ids = {old-name}, author = {Ida Ivo}, title = {Book}, date = {2010}, xdata = {house}}
@book{noted, author = {Jo Jay}, title = {Noted}, date = {2011}, note = {xdata=remarks-note}}
@book{original, ids = {first-edition}, author = {Kay Kim}, title = {Urtext}, date = {1900}}
@book{translation, author = {Kay Kim}, title = {Text}, date = {1950}, related = {first-edition}}
@set{pair, entryset = {alpha,beta}}
@book{Gamma, author = {Lu Lee}, title = {Another Case}, date = {2012}}
"""
CHAPTER_LIST = r"\bibliographystyle{plain}\bibliography{%s}"
TOPIC = r"\begin{btSect}[plain]{refs}\btPrint%s\end{btSect}"
BIBER = r"\usepackage{biblatex}\addbibresource{refs.bib}"
REFSECTIONS = r"\cite{alpha}\printbibliography\begin{refsection}\cite{beta}\printbibliography\end{refsection}"


class Kind(NamedTuple):
    needs: str
    paper: str
    cited: str
    files: dict = {}  # noqa: RUF012
    flags: tuple = ()
    extracted: str = "paper-cited.bib"


QUICK = {
    "natbib": Kind(
        "natbib.sty",
        document(
            r"\citep{gamma,ALPHA}\citet{child}\bibliographystyle{plainnat}\bibliography{refs}",
            r"\usepackage{natbib}",
        ),
        "alpha gamma child parent",
    ),
    "include in an output folder": Kind(
        "article.cls",
        document(r"\cite{alpha}\include{ch/one}" + PLAIN_LIST),
        "alpha child sibling parent",
        {"ch/one.tex": r"\cite{child,sibling}", "my build/ch/.keep": ""},
        ("-outdir=my build", "-jobname=my job"),
        "my build/my job-cited.bib",
    ),
    "multibib": Kind(
        "multibib.sty",
        document(
            r"\cite{alpha}\citeweb{beta}\bibliographystyleweb{plain}\bibliographyweb{refs}" + PLAIN_LIST,
            r"\usepackage{multibib}\newcites{web}{Web}",
        ),
        "alpha beta",
    ),
}
SLOW = {
    "nocite all": Kind(
        "article.cls",
        document(r"\cite{gamma}\nocite{*}\bibliographystyle{unsrt}\bibliography{refs.bib}"),
        "alpha beta gamma child sibling uncited parent",
    ),
    "includeonly": Kind(
        "article.cls",
        document(r"\include{one}\include{two}" + PLAIN_LIST, r"\includeonly{one}"),
        "alpha",
        {"one.tex": r"\cite{alpha}", "two.tex": r"\cite{uncited}"},
    ),
    "aux folder": Kind(
        "article.cls",
        document(r"\cite{beta}" + PLAIN_LIST),
        "beta",
        flags=("-auxdir=aux", "-outdir=out", "-emulate-aux-dir"),
        extracted="out/paper-cited.bib",
    ),
    "chapterbib": Kind(
        "chapterbib.sty",
        document(r"\include{one}\include{two}", r"\usepackage{chapterbib}", "report"),
        "alpha extra",
        {
            "one.tex": r"\cite{alpha}" + CHAPTER_LIST % "refs",
            "two.tex": r"\cite{extra}" + CHAPTER_LIST % "more",
            "more.bib": MASTER.split("\n")[1]
            + "\n@misc{extra, title = {Extra}, key = {x}}\n@misc{spare, title = {Spare}}\n",
        },
    ),
    "bibunits": Kind(
        "bibunits.sty",
        document(
            r"\begin{bibunit}[plain]\cite{alpha}\putbib[refs]\end{bibunit}"
            r"\begin{bibunit}[alpha]\cite{child}\putbib[refs]\end{bibunit}",
            r"\usepackage{bibunits}",
        ),
        "alpha child parent",
    ),
    "bibtopic": Kind(
        "bibtopic.sty",
        document(r"\cite{alpha}" + TOPIC % "Cited" + TOPIC % "NotCited", r"\usepackage{bibtopic}"),
        "alpha beta gamma child sibling uncited parent",
    ),
    "revtex": Kind(
        "revtex4-2.cls",
        r"\documentclass[prl,reprint]{revtex4-2}\begin{document}Text\footnote{Note}\cite{alpha}"
        r"\bibliography{refs}\end{document}",
        "alpha",
    ),
    "achemso": Kind(
        "achemso.cls",
        document(r"\cite{alpha}\bibnote{A note}\bibliography{refs}", r"\author{A}\title{T}", "achemso"),
        "alpha",
    ),
    "IEEEtran": Kind(
        "IEEEtran.bst",
        document(
            r"\bstctlcite{options}\cite{ieee}\bibliographystyle{IEEEtran}\bibliography{IEEEabrv,refs}",
            r"\renewcommand{\rmdefault}{cmr}",
            "IEEEtran",
        ),
        "options ieee",
        {
            "refs.bib": '@IEEEtranBSTCTL{options, CTLname_format_string = "{ll}"}\n'
            "@article{ieee, author = {Mo Moe}, title = {T}, journal = IEEE_J_IT, year = 1990}\n" + MASTER
        },
    ),
    "biblatex with bibtex": Kind(
        "biblatex.sty",
        document(REFSECTIONS, r"\usepackage[backend=bibtex]{biblatex}\addbibresource{refs.bib}"),
        "alpha beta",
    ),
    "biber": Kind(
        "biblatex.sty",
        document(r"\cite{old-name,noted,translation,pair,Gamma,child}\printbibliography", BIBER),
        "alpha beta child parent place house remarks book noted original translation pair Gamma",
        {"refs.bib": MASTER + BIBLATEX},
    ),
    "biber with refsections, a set and an output folder": Kind(
        "biblatex.sty",
        document(r"\defbibentryset{both}{gamma,child}\cite{both}" + REFSECTIONS, BIBER),
        "alpha beta gamma child parent",
        flags=("-outdir=out",),
        extracted="out/paper-cited.bib",
    ),
}


def _lists(folder):
    return {path.relative_to(folder): path.read_bytes() for path in folder.rglob("*.bbl")}


@pytest.mark.parametrize("name", [*QUICK, *(pytest.param(name, marks=pytest.mark.sweep) for name in SLOW)])
def test_the_extracted_file_gives_the_same_lists(name, tmp_path):
    kind = (QUICK | SLOW)[name]
    tex_file(kind.needs)
    tool("biber" if name.startswith("biber") else "bibtex")
    files = {"paper.tex": kind.paper, "refs.bib": MASTER, **kind.files}
    first, second = tmp_path / "first", tmp_path / "second"
    write_files(first, files)
    assert bibext("latexmk", "install", cwd=first).returncode == 0
    latexmk(first, *kind.flags, "paper")
    extracted = (first / kind.extracted).read_text()
    assert keys_in(extracted) == kind.cited.split()

    write_files(second, {file: extracted if file.endswith(".bib") else text for file, text in files.items()})
    if name == "IEEEtran":
        write_files(second, {"IEEEabrv.bib": ""})
    latexmk(second, *kind.flags, "paper")
    assert _lists(second) == _lists(first)
    assert all(b"\\bibitem" in text or b"\\entry" in text for text in _lists(first).values())
    assert _lists(first)


@pytest.mark.sweep
def test_bibtopic_prints_the_same_pages_from_the_cited_entries(tmp_path):
    """Its .bbl files hold whole databases, so the pages are what can be compared."""
    tex_file("bibtopic.sty")
    paper = document(r"\cite{gamma,alpha}" + TOPIC % "Cited", r"\usepackage{bibtopic}")
    write_files(tmp_path, {"first/paper.tex": paper, "first/refs.bib": MASTER, "second/paper.tex": paper})
    latexmk(tmp_path / "first")
    extracted = bibext("aux2bib", tmp_path / "first/paper.aux").stdout
    assert keys_in(extracted) == ["alpha", "gamma"]
    write_files(tmp_path, {"second/refs.bib": extracted})
    latexmk(tmp_path / "second")
    first, second = (
        run([tool("pdftotext"), f"{name}/paper.pdf", "-"], tmp_path) for name in ("first", "second")
    )
    assert first.stdout == second.stdout
    assert "On Alpha" in first.stdout
