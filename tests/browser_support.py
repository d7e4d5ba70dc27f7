"""The same small site in each host."""

import mkdocs_support
import sphinx_support
from support import ROOT

PAPERS = {
    "files": "../refs.bib",
    "all": "",
    "group-by": "year, $type",
    "highlight": "Kaiser, Łukasz",
    "max-authors": "2",
    "show": "abstract, bibtex, download",
    "search": "",
}
LONG = {"files": "long.bib", "all": "", "search": ""}
LONG_BIB = "".join(f"@misc{{n{n}, author = {{A. Writer}}, title = {{Study {n}x}}}}\n" for n in range(5000))
OWN_ENTRY = "@misc{own, author = {A. Writer}, title = {Slides}, year = 2001, pdf = {files/a b.pdf}}"


def build_site(host, folder, address):
    """The folder of the built site."""
    bib = (ROOT / "example-docs/references.bib").read_text(encoding="utf-8") + OWN_ENTRY
    files = {"refs.bib": bib, "long.bib": LONG_BIB, "files/a b.pdf": "%PDF"}
    return _sphinx(folder, files) if host == "sphinx" else _mkdocs(folder, files, address)


def _sphinx(folder, files):
    def listing(title, options):
        lines = (f":{name}: {value}" for name, value in options.items())
        return sphinx_support.page(title, sphinx_support.bibliography(*lines))

    contents = sphinx_support.toctree(":hidden:", "people/papers", "long")
    files["index.rst"] = sphinx_support.page("Home", "See :cite:p:`knuth1984texbook`.", contents)
    files |= {"people/papers.rst": listing("Papers", PAPERS), "long.rst": listing("Long", LONG)}
    return sphinx_support.Docs(folder, files, 'html_theme = "furo"').build("dirhtml").folder


def _mkdocs(folder, files, address):
    def listing(title, options):
        return f"# {title}\n\n" + mkdocs_support.block(
            *(f"{name}: {value}" for name, value in options.items())
        )

    files["index.md"] = "# Home\n\nSee [@knuth1984texbook]."
    files |= {"people/papers.md": listing("Papers", PAPERS), "long.md": listing("Long", LONG)}
    theme = {"name": "material", "font": False, "features": ["navigation.instant", "content.tooltips"]}
    options = {"bibfiles": ["docs/refs.bib"]}
    return mkdocs_support.Site(folder, files, options, theme=theme, site_url=address).build().output
