"""What a LaTeX run wrote beside its main .aux file, and where it ran, from its .fls and .log files."""

from __future__ import annotations

import os
import re
from typing import NamedTuple

from bibext.files import read_bytes

_RECORDED = re.compile(r"^OUTPUT (.*\.(?:aux|bcf))$", re.MULTILINE)
_WORKING_FOLDER = re.compile(r"^PWD (.*)$", re.MULTILINE)
# TeX breaks the lines of its log at 79 characters.
_LOGGED = re.compile(r"^\\openout[0-9]+ = (.*(?:(?<=.{79})\n.*){0,4})", re.MULTILINE)


class Run(NamedTuple):
    """`records` are the .aux and .bcf files written; `folders` are where its .bib files may be."""

    records: list[str]
    folders: list[str]


def read_run(path: str) -> Run:
    """The run that wrote the .aux or .bcf file `path`."""
    stem = os.path.splitext(path)[0]
    folder = os.path.dirname(path)
    recording = _text(f"{stem}.fls")
    outputs = _RECORDED.findall(recording)
    own = [output for output in outputs if os.path.basename(output) == os.path.basename(path)]
    output_folder = os.path.dirname(min(own, key=len, default=""))
    prefix = os.path.join(output_folder, "")
    names = [output.removeprefix(prefix) for output in outputs if output.startswith(prefix)]
    for logged in _LOGGED.findall(_text(f"{stem}.log")):
        names.append(logged.replace("\n", "").removeprefix("`").removesuffix("'.").replace('"', ""))
    paths = dict.fromkeys(os.path.join(folder, name) for name in names if name.endswith((".aux", ".bcf")))
    folders = [folder or os.curdir]
    if own:
        folders.append(_working_folder(folder, output_folder, recording))
    folders.append(os.curdir)
    if not own and folder:
        # With no record of the run, an output folder most likely lies within the document's.
        folders.append(os.path.normpath(os.path.join(folder, os.pardir)))
    return Run([path for path in paths if os.path.isfile(path)], list(dict.fromkeys(folders)))


def _working_folder(folder: str, output_folder: str, recording: str) -> str:
    """Found by the way back from the output folder where possible, since projects are moved and copied."""
    recorded = _WORKING_FOLDER.search(recording)
    was = recorded[1] if recorded else os.curdir
    steps = os.path.normpath(output_folder).split(os.sep)
    if os.path.isabs(output_folder) or os.pardir in steps or os.path.islink(folder):
        return was
    return os.path.normpath(os.path.join(folder, *[os.pardir for step in steps if step != os.curdir]))


def _text(path: str) -> str:
    data = read_bytes(path) if os.path.isfile(path) else b""
    return os.fsdecode(data.replace(b"\r\n", b"\n").replace(b"\0", b""))
