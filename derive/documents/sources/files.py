"""Finding documents and decoding them."""

import os
import re
from pathlib import Path

from derive.decoding import decode, read_bytes
from derive.errors import InputError

SUFFIXES = (".tex", ".md", ".markdown", ".rmd", ".qmd", ".txt")
MAX_BYTES = 5 * 2**20

_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19\x1c-\x1f]")
_UNSEEN = re.compile("[\ufeff\u200b\u00ad\u2060\x1a]")
_SPACES = re.compile("[\u00a0\u2002\u2003\u3000\f\v]")
_NOT_SOURCES = ("node_modules", "site-packages", "renv", "_book", "_site")


def documents_in(folder: Path) -> list[Path]:
    """The documents under a folder, in order. Hidden folders and those that tools fill are left out."""
    found = []
    for parent, folders, names in os.walk(folder):
        folders[:] = [name for name in folders if not name.startswith(".") and name not in _NOT_SOURCES]
        found += [Path(parent, name) for name in names if is_document(Path(name)) and name[0] != "."]
    return sorted(found)


def is_document(path: Path) -> bool:
    return path.suffix.lower() in SUFFIXES


def read_text(path: Path) -> str:
    """The file's text, with plain spaces."""
    if path.exists() and not path.is_file():
        raise InputError(f"{path} is not an ordinary file")
    text = decode(read_bytes(path, MAX_BYTES), path)
    if text.startswith("%PDF-") or len(_CONTROL.findall(text)) > 2 + len(text) // 100:
        raise InputError(f"{path} is a binary file, not text")
    return _SPACES.sub(" ", _UNSEEN.sub("", text))
