"""Verdicts kept between runs, by the content of their steps. A cache that cannot be used is passed over."""

import contextlib
import hashlib
import json
import os
import sqlite3
import time
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import asdict
from functools import cache
from importlib import metadata
from pathlib import Path

import platformdirs

from derive.checking.settings import Settings
from derive.documents.steps import Step
from derive.model.result import Result

_LIBRARIES = ("sympy", "mpmath", "python-flint", "z3-solver", "lark")
_KEPT_SECONDS = 90 * 24 * 3600
_TABLE = "CREATE TABLE IF NOT EXISTS results (key TEXT PRIMARY KEY, result TEXT, seal TEXT, made REAL)"


def key_of(step: Step, settings: Settings) -> str:
    """It covers all that the verdict depends on."""
    return _digest(json.dumps([asdict(step), float(settings.timeout), int(settings.seed), _code()]))


def load(keys: Iterable[str]) -> dict[str, Result]:
    found = {}
    with contextlib.suppress(OSError, sqlite3.Error, ValueError), _database() as database:
        for key in keys:
            for text, seal in database.execute("SELECT result, seal FROM results WHERE key = ?", [key]):
                if seal == _digest(f"{key}{text}"):
                    found[key] = Result(**json.loads(text))
    return found


def store(results: Mapping[str, Result]) -> None:
    texts = {key: json.dumps(asdict(result)) for key, result in results.items()}
    rows = [(key, text, _digest(f"{key}{text}"), time.time()) for key, text in texts.items()]
    for _ in range(2 if rows else 0):
        try:
            with _database() as database:
                database.executemany("INSERT OR REPLACE INTO results VALUES (?, ?, ?, ?)", rows)
                database.execute("DELETE FROM results WHERE made < ?", [time.time() - _KEPT_SECONDS])
        except (OSError, sqlite3.OperationalError):
            return
        except sqlite3.Error:
            # It is damaged, so it is started afresh.
            with contextlib.suppress(OSError):
                _path().unlink()
        else:
            return


def _path() -> Path:
    return Path(os.environ.get("DERIVE_CACHE_DIR") or platformdirs.user_cache_dir("derive"), "steps.sqlite")


@contextlib.contextmanager
def _database() -> Iterator[sqlite3.Connection]:
    _path().parent.mkdir(parents=True, exist_ok=True)
    with contextlib.closing(sqlite3.connect(_path(), timeout=2)) as database, database:
        database.execute(_TABLE)
        yield database


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode(errors="replace")).hexdigest()


@cache
def _code() -> str:
    """A digest of our own source, and of the versions of the libraries that compute for it."""
    package = Path(__file__).parents[1]
    digest = hashlib.sha256(" ".join(map(metadata.version, _LIBRARIES)).encode())
    for path in sorted(path for path in package.rglob("*") if path.suffix in (".py", ".lark")):
        digest.update(path.relative_to(package).as_posix().encode() + path.read_bytes())
    return digest.hexdigest()
