"""Mutants of the Python functions that a float64 implementation runs."""

import ast
import contextlib
import copy
import gc
import sys
from collections.abc import Callable, Iterator
from pathlib import Path
from types import CodeType, FunctionType

import numeric

ROOT = Path(numeric.__file__).parent
_SWAPS = {ast.Add: ast.Sub, ast.Sub: ast.Add, ast.Mult: ast.Div, ast.Div: ast.Mult, ast.USub: ast.UAdd}
_REVERSED = {ast.Lt: ast.GtE, ast.LtE: ast.Gt, ast.Gt: ast.LtE, ast.GtE: ast.Lt}
# Refusing bad input is no part of a value, and has tests of its own.
_VALIDATORS = {"require", "real", "positive", "whole", "probabilities"}


def functions_run(work: Callable[[], object]) -> list[FunctionType]:
    """The top-level functions and methods of `numeric` that `work` calls."""
    codes: dict[CodeType, None] = {}
    sys.setprofile(lambda frame, event, _: codes.setdefault(frame.f_code) if event == "call" else None)
    try:
        work()
    finally:
        sys.setprofile(None)
    ours = [
        code
        for code in codes
        if Path(code.co_filename).is_relative_to(ROOT)
        and Path(code.co_filename).name not in ("_arguments.py", "__init__.py")
        and "<" not in code.co_qualname
    ]
    owners = {f.__code__: f for f in gc.get_referrers(*ours) if isinstance(f, FunctionType)} if ours else {}
    return [owners[code] for code in ours if code in owners]


def mutants(function: FunctionType) -> Iterator[tuple[str, Callable[[], CodeType]]]:
    """What each mutant changes, and a way to compile it."""
    code = function.__code__
    tree = next(
        node
        for node in ast.walk(ast.parse(Path(code.co_filename).read_text(encoding="utf-8")))
        if isinstance(node, ast.FunctionDef)
        and min(part.lineno for part in [node, *node.decorator_list]) == code.co_firstlineno
    )
    for position, node in enumerate(_sites(tree)):
        changed = copy.deepcopy(node)
        if _mutate(changed):
            place = f"{Path(code.co_filename).relative_to(ROOT.parent)}:{node.lineno}"
            change = f"{place}: {ast.unparse(node)[:50]} -> {ast.unparse(changed)[:50]}"
            yield change, lambda position=position: _compiled(tree, position, code)


@contextlib.contextmanager
def running(function: FunctionType, code: CodeType) -> Iterator[None]:
    original, function.__code__ = function.__code__, code
    _clear_caches()
    try:
        yield
    finally:
        function.__code__ = original
        _clear_caches()


def _clear_caches() -> None:
    for name, module in list(sys.modules.items()):
        for value in vars(module).values() if name.startswith("numeric.") else ():
            if callable(value) and hasattr(value, "cache_clear"):
                value.cache_clear()


def _sites(function: ast.FunctionDef) -> Iterator[ast.AST]:
    pending: list[ast.AST] = list(function.body)
    while pending:
        node = pending.pop(0)
        called = ast.unparse(node.func).rpartition(".")[2] if isinstance(node, ast.Call) else None
        if called not in _VALIDATORS and not isinstance(node, ast.Raise):
            yield node
            pending[:0] = ast.iter_child_nodes(node)


def _mutate(node: ast.AST) -> bool:
    if isinstance(node, ast.BinOp | ast.AugAssign | ast.UnaryOp) and type(node.op) in _SWAPS:
        node.op = _SWAPS[type(node.op)]()
    elif isinstance(node, ast.Compare) and type(node.ops[0]) in _REVERSED:
        node.ops[0] = _REVERSED[type(node.ops[0])]()
    elif isinstance(node, ast.Constant) and type(node.value) in (int, float):
        node.value += 1
    else:
        return False
    return True


def _compiled(function: ast.FunctionDef, position: int, original: CodeType) -> CodeType:
    mutant = copy.deepcopy(function)
    _mutate(list(_sites(mutant))[position])
    module = compile(ast.Module([mutant], []), original.co_filename, "exec")
    return next(
        code for code in module.co_consts if isinstance(code, CodeType) and code.co_name == function.name
    )
