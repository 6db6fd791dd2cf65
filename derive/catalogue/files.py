"""Loads a Python file or module that the user names. Running it is what they ask for."""

import contextlib
import hashlib
import importlib
import sys
import traceback
from collections.abc import Iterator
from pathlib import Path
from types import ModuleType

from derive.errors import InputError


def load_module(name: str) -> ModuleType:
    """`name` is the path of a .py file, or a module that can be imported from the current folder."""
    path = Path(name)
    if path.suffix.lower() == ".py" and not path.is_file():
        raise InputError(f"{name}: there is no such file")
    folder = path.resolve().parent if path.suffix.lower() == ".py" else Path.cwd()
    try:
        with _as_guest(folder):
            return (
                _run_file(path.resolve()) if path.suffix.lower() == ".py" else importlib.import_module(name)
            )
    except (Exception, SystemExit) as error:
        place = f"{name}{_line_in(path, error)}"
        raise InputError(f"{place}: cannot be loaded: {type(error).__name__}: {error}") from error


@contextlib.contextmanager
def _as_guest(folder: Path) -> Iterator[None]:
    """The code finds its neighbours, leaves no bytecode among them, and cannot print into our output."""
    if str(folder) not in sys.path:
        sys.path.append(str(folder))
    before, sys.dont_write_bytecode = sys.dont_write_bytecode, True
    try:
        with contextlib.redirect_stdout(sys.stderr):
            yield
    finally:
        sys.dont_write_bytecode = before


def _run_file(path: Path) -> ModuleType:
    name = f"{path.stem}_{hashlib.sha256(bytes(path)).hexdigest()[:8]}"
    module = ModuleType(name)
    module.__file__ = str(path)
    sys.modules[name] = module
    # Compiled afresh: cached bytecode can miss an edit made within the same second.
    exec(compile(path.read_bytes(), str(path), "exec", dont_inherit=True), vars(module))
    return module


def _line_in(path: Path, error: BaseException) -> str:
    places = [(frame.filename, frame.lineno) for frame in traceback.extract_tb(error.__traceback__)]
    if isinstance(error, SyntaxError):
        places.append((error.filename or "", error.lineno))
    lines = [line for file, line in places if file == str(path.resolve())]
    return f":{lines[-1]}" if lines else ""
