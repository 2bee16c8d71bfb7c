"""Puts the firmware's constants in place of their names, before it is frozen into an image.

On the board each global name takes heap, and so does each table that is built from names. Literals
stay in flash. A constant is a name in capitals, set once at the top of a module to an integer, a
string, bytes or a tuple of those. Imports that only constants or annotations needed go too.
"""

import ast
from collections import Counter
from types import SimpleNamespace
from typing import Any

_BUILTINS: dict[str, Any] = {f.__name__: f for f in (bin, bytes, len, max, ord, range, tuple)}
_BUILTINS["const"] = lambda value: value


def fold(files: dict[str, bytes]) -> dict[str, bytes]:
    """Return the modules of `files`, which are by path, with the same behaviour."""
    program = _Program(files)
    return {path: program.folded(path) for path in files}


def _module_of(path: str) -> str:
    return path.removesuffix(".py").removesuffix("/__init__").replace("/", ".")


def _is_literal(value: object) -> bool:
    if isinstance(value, tuple):
        return type(value) is tuple and all(map(_is_literal, value))
    return isinstance(value, int | str | bytes)


class _Program:
    def __init__(self, files: dict[str, bytes]) -> None:
        self._files = files
        self._paths = {_module_of(path): path for path in files}
        self._constants: dict[str, dict[str, Any]] = {}

    def folded(self, path: str) -> bytes:
        tree = ast.parse(self._files[path])
        own = self._own(_module_of(path))
        known = own | self._imported(path, list(ast.walk(tree)))
        tree.body = [node for node in tree.body if not (_names_set_by(node) & own.keys())]
        tree = _Inliner(known).visit(tree)
        used = _UsedNames()
        used.visit(tree)
        tree = _ImportCutter(used.names).visit(tree)
        for node in ast.walk(tree):
            if not isinstance(node, ast.Module) and getattr(node, "body", None) == []:
                node.body = [ast.Pass()]  # type: ignore[attr-defined]
            _keep_bare(node)
        return ast.unparse(ast.fix_missing_locations(tree)).encode()

    def _own(self, module: str) -> dict[str, Any]:
        """Return the constants that a module defines."""
        if module not in self._paths:
            return {}
        if module not in self._constants:
            found = self._constants[module] = {}
            tree = ast.parse(self._files[self._paths[module]])
            imported = self._imported(self._paths[module], list(tree.body))
            stores = Counter(
                node.id
                for node in ast.walk(tree)
                if isinstance(node, ast.Name) and not isinstance(node.ctx, ast.Load)
            )
            for node in tree.body:
                names = _names_set_by(node)
                if names and all(name.isupper() and stores[name] == 1 for name in names):
                    found |= _values_set_by(node, imported | found)
        return self._constants[module]

    def _imported(self, path: str, nodes: list[Any]) -> dict[str, Any]:
        """Return what these imports bring in: constants, and modules as their constants."""
        found: dict[str, Any] = {
            alias.asname: SimpleNamespace(**self._own(alias.name))
            for node in nodes
            if isinstance(node, ast.Import)
            for alias in node.names
            if alias.asname
        }
        for node in (each for each in nodes if isinstance(each, ast.ImportFrom)):
            package = path.split("/")[: -node.level] if node.level else []
            source = ".".join([*package, *filter(None, [node.module])])
            for alias in node.names:
                if f"{source}.{alias.name}" in self._paths:
                    constants = self._own(f"{source}.{alias.name}")
                    found[alias.asname or alias.name] = SimpleNamespace(**constants)
                elif alias.name.isupper() and alias.name in self._own(source):
                    found[alias.asname or alias.name] = self._own(source)[alias.name]
        return found


def _names_set_by(node: ast.stmt) -> set[str]:
    if not isinstance(node, ast.Assign | ast.AnnAssign) or node.value is None:
        return set()
    targets = node.targets if isinstance(node, ast.Assign) else [node.target]
    return {each.id for target in targets for each in ast.walk(target) if type(each) is ast.Name}


def _values_set_by(node: ast.stmt, known: dict[str, Any]) -> dict[str, Any]:
    assert isinstance(node, ast.Assign | ast.AnnAssign) and node.value is not None
    targets = node.targets if isinstance(node, ast.Assign) else [node.target]
    source = " = ".join(map(ast.unparse, [*targets, node.value]))
    values: dict[str, Any] = {}
    try:
        exec(source, {"__builtins__": _BUILTINS} | known, values)
    except (NameError, AttributeError):  # it needs something that is no constant
        return {}
    return values if all(map(_is_literal, values.values())) else {}


def _keep_bare(node: ast.AST) -> None:
    """`ast.unparse` would write `a, b = (c, d)`, for which MicroPython allocates a tuple."""
    if isinstance(node, ast.Assign) and isinstance(node.value, ast.Tuple) and node.value.elts[1:]:
        node.value = ast.Name(", ".join(map(ast.unparse, node.value.elts)), ast.Load())


def _literal(value: object) -> ast.expr:
    return ast.parse(repr(value), mode="eval").body


class _Inliner(ast.NodeTransformer):
    def __init__(self, known: dict[str, Any]) -> None:
        self._known = known

    def visit_Name(self, node: ast.Name) -> ast.expr:
        is_constant = isinstance(node.ctx, ast.Load) and _is_literal(self._known.get(node.id))
        return _literal(self._known[node.id]) if is_constant else node

    def visit_Attribute(self, node: ast.Attribute) -> ast.AST:
        module = self._known.get(node.value.id) if isinstance(node.value, ast.Name) else None
        if isinstance(module, SimpleNamespace) and node.attr in vars(module):
            return _literal(vars(module)[node.attr])
        return self.generic_visit(node)

    def visit_If(self, node: ast.If) -> Any:
        self.generic_visit(node)
        is_never = isinstance(node.test, ast.Constant) and not node.test.value
        return node.orelse if is_never else node


class _UsedNames(ast.NodeVisitor):
    """MicroPython does not evaluate annotations."""

    def __init__(self) -> None:
        self.names: set[str] = set()

    def generic_visit(self, node: ast.AST) -> None:
        if isinstance(node, ast.Name):
            self.names.add(node.id)
        notes = (getattr(node, "annotation", None), getattr(node, "returns", None))
        for child in ast.iter_child_nodes(node):
            if child not in notes:
                self.visit(child)


class _ImportCutter(ast.NodeTransformer):
    def __init__(self, used: set[str]) -> None:
        self._used = used

    def visit_ImportFrom(self, node: ast.ImportFrom) -> ast.ImportFrom | None:
        node.names = [alias for alias in node.names if (alias.asname or alias.name) in self._used]
        return node if node.names else None
