"""A write that fails or is killed leaves the old file whole, and a damaged cache is only a miss."""

import os
import signal

import pytest
from support import run_capped

from bibext import cache
from bibext.files import write_if_changed

WRITE = "from bibext.files import write_if_changed\nwrite_if_changed('out.bib', b'new' * 100_000)"
FULL_DISK = "resource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000))\n"


def test_a_full_disk(tmp_path):
    (tmp_path / "out.bib").write_text("old")
    assert "out.bib: cannot write: File too large" in run_capped(FULL_DISK + WRITE, tmp_path).stderr
    assert [(file.name, file.read_text()) for file in tmp_path.iterdir()] == [("out.bib", "old")]


def test_being_killed_in_the_middle(tmp_path):
    (tmp_path / "out.bib").write_text("old")
    # Left to its default, the signal for a write past the limit ends the process on the spot.
    fatal = "import signal\nsignal.signal(signal.SIGXFSZ, signal.SIG_DFL)\n"
    assert run_capped(fatal + FULL_DISK + WRITE, tmp_path).returncode == -signal.SIGXFSZ
    assert (tmp_path / "out.bib").read_text() == "old"


def test_the_same_bytes_leave_the_file_alone(tmp_path):
    file = tmp_path / "out.bib"
    assert write_if_changed(file, b"text")
    os.utime(file, (1, 1))
    assert not write_if_changed(file, b"text")
    assert file.stat().st_mtime == 1


def test_what_is_no_regular_file_is_written_to_and_not_replaced(tmp_path):
    pipe = tmp_path / "pipe"
    os.mkfifo(pipe)
    with open(os.open(pipe, os.O_RDONLY | os.O_NONBLOCK), "rb") as reader:
        write_if_changed(pipe, b"new")
        assert (pipe.is_fifo(), reader.read()) == (True, b"new")


def test_links_and_permissions_survive(tmp_path):
    target, link = tmp_path / "real.bib", tmp_path / "link.bib"
    target.write_text("old")
    target.chmod(0o640)
    link.symlink_to(target)
    write_if_changed(link, b"new")
    assert (link.is_symlink(), target.read_text(), target.stat().st_mode & 0o777) == (True, "new", 0o640)


@pytest.mark.parametrize("damage", [lambda data: b"", lambda data: data[:-1], lambda data: data[:-1] + b"?"])
def test_a_damaged_cache_is_a_miss(tmp_path, monkeypatch, damage):
    monkeypatch.setenv("BIBEXT_CACHE", str(tmp_path))
    cache.store("kind", b"key", b"result")
    assert (cache.load("kind", b"key"), cache.load("kind", b"other")) == (b"result", None)
    [file] = (tmp_path / "kind").iterdir()
    file.write_bytes(damage(file.read_bytes()))
    assert cache.load("kind", b"key") is None
