import pytest
from mkdocs_support import BIB


@pytest.fixture
def project(tmp_path, monkeypatch):
    """A current folder with refs.bib, for plain Python-Markdown."""
    (tmp_path / "refs.bib").write_text(BIB)
    monkeypatch.chdir(tmp_path)
    return tmp_path
