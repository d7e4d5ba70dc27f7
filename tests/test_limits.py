"""Each front end names the limit that an input passes, under a cap on processor time and memory."""

import pytest
from support import run_capped, write_files

DOUBLING = "@string{s0 = {0123 5678 }}\n" + "".join(f"@string{{s{n + 1} = s{n} # s{n}}}\n" for n in range(60))
PARENTHESES = "(" * 5000 + "year = 2000" + ")" * 5000
LOOP = "ENTRY {} {} {} FUNCTION {spin} { { #1 } 'skip$ while$ } READ EXECUTE {spin}\n"

HOSTS = ["sphinx", "mkdocs"]
STYLING = [*HOSTS, "bibtex2html", "nbibtex"]
EXPANDING = [*STYLING, "bib2bib", "aux2bib", "nbibfind"]
ALL = [*EXPANDING, "bibclean"]


def entries(count, title):
    return "".join(
        f"@misc{{k{n}, year = 2000, title = {title.replace('N', str(n))}}}\n" for n in range(count)
    )


# For each case: what differs from a sound project, the words of the refusal, and who meets the limit.
CASES = {
    "one huge value": ({"bib": DOUBLING + entries(1, "s60")}, "limit of 8 MB", EXPANDING),
    "many large values": ({"bib": DOUBLING + entries(500, "s18 # N")}, "limit of 16 MB", EXPANDING),
    "deep braces": ({"bib": entries(1, "{" * 100_000 + "}" * 100_000)}, "limit of 200 levels", ALL),
    "huge file": ({"size": 300 << 20}, "limit of 256 MB", ALL),
    "deep filter": ({"condition": PARENTHESES}, "limit of 200 levels", [*HOSTS, "bib2bib"]),
    "looping macro": (
        {"bib": '@preamble{"\\def\\x{\\x\\x}"}\n' + entries(2000, "{N \\x}")},
        "TeX macros exceed the limit",
        [*HOSTS, "bibtex2html"],
    ),
    "looping style": ({"style": "loop.bst"}, "limit of 100,000,000 steps", STYLING),
    "cycle": (
        {"bib": "@misc{a, year = 2000, crossref = {b}}\n@misc{b, crossref = {a}}"},
        "leads back to it",
        [*HOSTS, "bibtex2html", "bib2bib", "aux2bib"],
    ),
    "unclosed entries": ({"bib": entries(3000, "{{{open")}, "never closed", ALL),
}


def write_project(folder, bib=None, size=0, condition="year = 2000", style="plain"):
    """Gives each front end's module and arguments."""
    settings = {"bibfiles": ["refs.bib"], "default_style": style}
    write_files(
        folder,
        {
            "refs.bib": bib or entries(1, "{T}"),
            "loop.bst": LOOP,
            "paper.aux": f"\\citation{{*}}\n\\bibstyle{{{style}}}\n\\bibdata{{refs}}\n",
            "conf.py": "extensions = ['bibext.sphinx']\n"
            + "".join(f"bibtex_{name} = {value!r}\n" for name, value in settings.items()),
            "index.rst": f"Top\n===\n\n.. bibliography::\n   :filter: {condition}\n",
            "mkdocs.yml": f"site_name: Test\nplugins:\n- bibext: {settings}\n",
            "docs/index.md": f"```bibliography\nfilter: {condition}\n```\n",
        },
    )
    if size:
        with (folder / "refs.bib").open("wb") as sparse:
            sparse.truncate(size)
    commands = {
        "bibtex2html": ["-s", style, "refs.bib"],
        "bib2bib": ["--expand", "-c", condition, "refs.bib"],
        "aux2bib": ["--expand", "paper.aux"],
        "nbibtex": ["paper"],
        "nbibfind": ["year=2000", "refs.bib"],
        "bibclean": ["refs.bib"],
    }
    hosts = {"sphinx": ["sphinx", "-q", ".", "_build"], "mkdocs": ["mkdocs", "build"]}
    return hosts | {name: ["bibext", name, *arguments] for name, arguments in commands.items()}


@pytest.mark.parametrize(("case", "front_end"), [(case, name) for case in CASES for name in CASES[case][2]])
def test_the_limit_is_named(tmp_path, case, front_end):
    changes, refusal, _ = CASES[case]
    argv = write_project(tmp_path, **changes)[front_end]
    program = f"import runpy, sys\nsys.argv = {argv!r}\nrunpy.run_module(sys.argv[0], run_name='__main__')"
    done = run_capped(program, tmp_path, seconds=20, megabytes=500)
    assert done.returncode >= 0, "stopped by the cap"
    assert "Traceback" not in done.stderr
    assert refusal in done.stdout + done.stderr
