"""A document with the files that it takes in."""

import contextlib
import os
import re
from collections.abc import Iterator
from functools import lru_cache
from pathlib import Path

from derive.documents.sources.files import read_text
from derive.documents.sources.macros import Stream, usual_macros
from derive.documents.sources.markdown import markdown_tokens
from derive.documents.sources.passages import Passage, Place, Problem
from derive.documents.sources.tokens import tokenize
from derive.documents.sources.walker import Walker
from derive.errors import InputError

MAX_INPUT_DEPTH = 30

_MAIN = re.compile(r"^[^%\n]*\\documentclass", re.MULTILINE)
_MARKDOWN = (".md", ".markdown", ".rmd", ".qmd")


class Manuscript:
    """`tree` is the folder that `\\input` may not leave, if any. `read` collects the files taken in."""

    def __init__(self, path: Path, tree: Path | None) -> None:
        self.path, self.read = path, {path.resolve()}
        self._tree = tree and tree.resolve()
        self._macros = usual_macros()

    def passages(self) -> list[Passage]:
        """Raises InputError if the document's own file cannot be read."""
        if not self._may_read(self.path):
            raise InputError(f"{self.path} is a link that leaves the folder given; see --allow-outside-input")
        text = read_text(self.path)
        if self.path.suffix.lower() == ".tex" and not _MAIN.search(text):
            self._borrow_macros()
        return list(self._walk(self.path, text, ()))

    def _walk(self, path: Path, text: str, callers: tuple[str, ...]) -> Iterator[Passage]:
        suffix = path.suffix.lower()
        latex = bool(_MAIN.search(text)) if suffix == ".txt" and not callers else suffix not in _MARKDOWN
        tokens = tokenize(text) if latex else markdown_tokens(text, indented_code=suffix != ".txt")
        walker = Walker(Stream(tokens, self._macros), (*callers, str(path)), latex, self._include)
        try:
            yield from walker.passages()
        except InputError as error:
            raise InputError(f"{path}: {error}") from None

    def _include(self, name: str, suffix: str, place: Place) -> Iterator[Passage]:
        is_package = suffix != ".tex"
        try:
            path = self._find(name, suffix, place)
            if path.resolve() in self.read:
                if not is_package and path.resolve() in [Path(file).resolve() for file in place.files]:
                    raise InputError(f"it is circular, as {path} is being read already")
                return
            if len(place.files) > MAX_INPUT_DEPTH:
                raise InputError(f"files are nested more than {MAX_INPUT_DEPTH} deep")
            self.read.add(path.resolve())
            passages = list(self._walk(path, read_text(path), place.files))
            yield from [] if is_package else passages
        except InputError as error:
            # Most packages are installed ones, which are not looked for.
            if not is_package or name.startswith(".."):
                command = "usepackage" if is_package else "input"
                yield Problem(place, rf"\{command}{{{name}}} is not read: {error}")

    def _find(self, name: str, suffix: str, place: Place) -> Path:
        folders = dict.fromkeys([self.path.parent, Path(place.file).parent])
        names = [name + suffix, name] if suffix == ".tex" else [name + suffix]
        paths = [Path(os.path.normpath(folder / each)) for folder in folders for each in names]
        allowed = [path for path in paths if self._may_read(path)]
        found = next((path for path in allowed if os.path.isfile(path)), None)
        if found is None and len(allowed) < len(paths):
            raise InputError("it is outside the folder given; --allow-outside-input lets it be read")
        if found is None:
            raise InputError(f"there is no file {paths[-1] if name.endswith(suffix) else paths[0]}")
        return found

    def _may_read(self, path: Path) -> bool:
        return self._tree is None or Path(os.path.realpath(path)).is_relative_to(self._tree)

    def _borrow_macros(self) -> None:
        """A chapter checked by itself gets the macros of the style files and the main file near it."""
        folder = self.path.resolve().parent
        for near in [parent for parent in (folder.parent, folder) if self._may_read(parent)]:
            for path in [*sorted(near.glob("*.sty")), *sorted(near.glob("*.tex"))]:
                if self._may_read(path) and path != self.path.resolve():
                    self._borrow_from(path)
        self.read = {self.path.resolve()}

    def _borrow_from(self, path: Path) -> None:
        with contextlib.suppress(InputError):
            text = read_text(path) if path.suffix == ".sty" or is_main(path) else ""
            if path.suffix == ".sty" or self.path.stem in text:
                list(self._walk(path, text.partition(r"\begin{document}")[0], ()))


def is_main(path: Path) -> bool:
    """Whether it is a LaTeX file that others may be a part of."""
    try:
        status = path.stat()
        return path.suffix.lower() == ".tex" and _has_class(
            path.resolve(), status.st_mtime_ns, status.st_size
        )
    except (InputError, OSError):
        return False


@lru_cache(maxsize=4096)
def _has_class(path: Path, *_version: int) -> bool:
    """Each chapter of a folder asks this of all the others."""
    return bool(_MAIN.search(read_text(path)))
