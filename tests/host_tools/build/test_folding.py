"""The source that is frozen has its constants in place. The emulator's tests run the result."""

import ast

import pytest

from seacall_host.build.folding import fold
from seacall_host.build.image import firmware_files


def folded(main, other=""):
    files = {"p/__init__.py": b"", "p/main.py": main.encode(), "p/other.py": other.encode()}
    return fold(files)["p/main.py"].decode()


@pytest.mark.parametrize(
    ("main", "other", "result"),
    [
        ("A = -2\nB = (A, 'x')\nprint(A ** 2, B)", "", "print((-2) ** 2, (-2, 'x'))"),
        ("from .other import B, f\nf(B)", "A, B = range(2)", "from .other import f\nf(1)"),
        ("from p import other as o\nf(o.A)", "A = const(1) << 3", "f(8)"),
        ("from p import other\nf(other.A)", "A = [1]", "from p import other\nf(other.A)"),
        ("A = 1\nA += 1\nf(A)", "", "A = 1\nA += 1\nf(A)"),
        ("A = g()\nf(A)", "", "A = g()\nf(A)"),
        ("from p.other import C\ndef f(c: C) -> C: g()", "", "def f(c: C) -> C:\n    g()"),
        ("A = 1\na, b = A, (c, d)", "", "a, b = 1, (c, d)"),
        ("T = False\nif T:\n    import typing\nelse:\n    f()", "", "f()"),
    ],
)
def test_what_is_folded(main, other, result):
    assert folded(main, other) == result


def defined(tree):
    nodes = list(ast.walk(tree))
    names = {n.id for n in nodes if isinstance(n, ast.Name) and isinstance(n.ctx, ast.Store)}
    return names | {n.asname or n.name for n in nodes if isinstance(n, ast.alias)}


def test_no_module_is_left_wanting_a_constant():
    trees = {path: ast.parse(source) for path, source in fold(firmware_files()).items()}
    kept = set().union(*map(defined, trees.values()))
    gone = set().union(*(defined(ast.parse(each)) for each in firmware_files().values())) - kept
    assert len(gone) > 500
    for path, tree in trees.items():
        nodes = list(ast.walk(tree))
        capitals = {n.id for n in nodes if isinstance(n, ast.Name) and n.id.isupper()}
        assert capitals <= defined(tree) | {"T"}, path
        attributes = {n.attr for n in nodes if isinstance(n, ast.Attribute) and n.attr.isupper()}
        assert not attributes & gone, path
