import ast
import subprocess
import sys
from pathlib import Path

import pytest

import derive

ROOT = Path(__file__).parent.parent


def imports(folder):
    for path in sorted((ROOT / folder).rglob("*.py")):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import):
                yield from ((path, alias.name) for alias in node.names)
            elif isinstance(node, ast.ImportFrom):
                assert node.level == 0, f"{path} has a relative import"
                yield from ((path, f"{node.module}.{alias.name}") for alias in node.names)


def under(name, *packages):
    return any(f"{name}.".startswith(f"{package}.") for package in packages)


@pytest.mark.parametrize(
    ("folder", "banned"),
    [
        ("derive", ["numeric", "proofs"]),
        ("numeric", ["derive", "proofs", "sympy"]),
        ("derive/model", ["derive.evaluation", "derive.proving", "derive.search", "derive.checking"]),
        ("derive/evaluation", ["derive.proving", "derive.search", "derive.checking"]),
        ("derive/proving", ["derive.search", "derive.checking"]),
    ],
)
def test_a_package_imports_only_what_it_may(folder, banned):
    assert [(path, name) for path, name in imports(folder) if under(name, *banned)] == []


def test_the_references_and_the_float64_functions_do_not_call_each_other():
    for path, name in imports("numeric"):
        if under(name, "numeric") and name != "numeric":
            assert ("reference" in path.parts) == under(name, "numeric.reference"), (path, name)


def test_only_one_module_starts_processes():
    users = {
        path.name
        for path, name in imports("derive")
        if under(name, "pebble", "multiprocessing", "subprocess")
    }
    assert users == {"workers.py"}


def test_nothing_parses_text_as_python():
    for path in sorted((ROOT / "derive").rglob("*.py")):
        calls = [
            node.func for node in ast.walk(ast.parse(path.read_text("utf-8"))) if isinstance(node, ast.Call)
        ]
        names = {ast.unparse(call) for call in calls}
        assert not {
            name for name in names if name == "eval" or name.endswith(("parse_expr", "parse_latex"))
        }, path


@pytest.mark.parametrize(
    ("code", "absent"),
    [
        ("from derive.cli import main; main(['--help'], standalone_mode=False)", ["sympy", "numpy", "flint"]),
        (
            "import numeric; numeric.ruin.exponential",
            ["scipy.stats", "scipy.special", "scipy.linalg", "sympy"],
        ),
        (
            "import derive; derive.evaluate('ruin.exponential', u=1, mean_claim=1, rate=1, premium=2)",
            ["numpy", "z3", "lark", "hypothesis"],
        ),
    ],
)
def test_heavy_libraries_load_only_when_used(code, absent):
    probe = f"{code}\nimport sys; sys.exit(', '.join(name for name in {absent} if name in sys.modules) or 0)"
    done = subprocess.run([sys.executable, "-c", probe], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr


def test_every_public_name_exists():
    assert all(getattr(derive, name) is not None for name in derive.__all__)
