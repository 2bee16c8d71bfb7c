"""Puts the firmware's constants in place of their names, before it is frozen into an image.

On the board each global name takes heap, and so does each table that is built from names. Literals
stay in flash. A constant is a name in capitals, set once at the top of a module to an integer, a
string, bytes or a tuple of those. Imports that only constants or annotations needed go too.

Each statement stays on its line, so a board's traceback gives the line numbers of the source.
"""

import ast
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from types import SimpleNamespace
from typing import Any

_BUILTINS: dict[str, Any] = {f.__name__: f for f in (bin, bytes, len, max, ord, range, tuple)}
_Function = ast.FunctionDef | ast.Lambda
_Comprehension = ast.ListComp | ast.SetComp | ast.DictComp | ast.GeneratorExp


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
        imported = partial(self._imported, path)
        known = own | _only(imported(_in_scope(tree.body)), _bound_once(tree.body))
        tree.body = [node for node in tree.body if not (_names_set_by(node) & own.keys())]
        tree = _Inliner(known, imported).visit(tree)
        used = _UsedNames()
        used.visit(tree)
        tree = _ImportCutter(used.names, imported).visit(tree)
        for node in ast.walk(tree):
            if not isinstance(node, ast.Module) and getattr(node, "body", None) == []:
                node.body = [ast.Pass()]  # type: ignore[attr-defined]
            _keep_bare(node)
        return _unparse_on_the_same_lines(ast.fix_missing_locations(tree)).encode()

    def _own(self, module: str) -> dict[str, Any]:
        """Return the constants that a module defines."""
        if module not in self._paths:
            return {}
        if module not in self._constants:
            found = self._constants[module] = {}
            tree = ast.parse(self._files[self._paths[module]])
            settled = _bound_once(tree.body)
            imported = _only(self._imported(self._paths[module], tree.body), settled)
            builtins = _without(_BUILTINS, tree.body) | {"const": lambda value: value}
            for node in tree.body:
                names = _names_set_by(node)
                if names and names <= settled and all(map(str.isupper, names)):
                    found |= _values_set_by(node, {"__builtins__": builtins} | imported | found)
        return self._constants[module]

    def _imported(self, path: str, nodes: Iterable[ast.AST]) -> dict[str, Any]:
        """Return what these imports bring in: constants, and modules as their constants."""
        nodes = list(nodes)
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


def _in_scope(nodes: Iterable[ast.AST]) -> Iterator[ast.AST]:
    """Yield these nodes and all within them, but for the insides of functions and classes."""
    for node in nodes:
        yield node
        if isinstance(node, ast.comprehension):  # its target is its own
            yield from _in_scope([node.iter, *node.ifs])
        elif not isinstance(node, _Function | ast.ClassDef):
            yield from _in_scope(ast.iter_child_nodes(node))


def _bindings(nodes: Iterable[ast.AST]) -> Counter[str]:
    """Count how often each name is bound in the scope that holds `nodes`."""
    counts: Counter[str] = Counter()
    for node in _in_scope(nodes):
        match node:
            case (
                ast.Name(id=name, ctx=ast.Store() | ast.Del())
                | ast.arg(arg=name)
                | ast.FunctionDef(name=name)
                | ast.ClassDef(name=name)
                | ast.ExceptHandler(name=str(name))
            ):
                counts[name] += 1
            case ast.alias():
                counts[node.asname or node.name.partition(".")[0]] += 1
    return counts


def _bound_once(nodes: list[Any]) -> set[str]:
    inside = (each for node in nodes for each in ast.walk(node))
    shared = [each.names for each in inside if isinstance(each, ast.Global | ast.Nonlocal)]
    return {name for name, count in _bindings(nodes).items() if count == 1}.difference(*shared)


def _only(known: dict[str, Any], names: set[str]) -> dict[str, Any]:
    return {name: value for name, value in known.items() if name in names}


def _without(known: dict[str, Any], nodes: Iterable[ast.AST]) -> dict[str, Any]:
    """Return `known` without the names that `nodes` bind."""
    return _only(known, known.keys() - _bindings(nodes).keys())


def _names_set_by(node: ast.stmt) -> set[str]:
    if not isinstance(node, ast.Assign | ast.AnnAssign) or node.value is None:
        return set()
    targets = node.targets if isinstance(node, ast.Assign) else [node.target]
    return set(_bindings(targets))


def _values_set_by(node: ast.stmt, known: dict[str, Any]) -> dict[str, Any]:
    assert isinstance(node, ast.Assign | ast.AnnAssign) and node.value is not None
    targets = node.targets if isinstance(node, ast.Assign) else [node.target]
    source = " = ".join(map(ast.unparse, [*targets, node.value]))
    values: dict[str, Any] = {}
    try:
        exec(source, known, values)
    except (NameError, AttributeError):  # it needs something that is no constant
        return {}
    return values if all(map(_is_literal, values.values())) else {}


def _keep_bare(node: ast.AST) -> None:
    """`ast.unparse` would write `a, b = (c, d)`, for which MicroPython allocates a tuple."""
    if isinstance(node, ast.Assign) and isinstance(node.value, ast.Tuple) and node.value.elts[1:]:
        node.value = ast.Name(", ".join(map(ast.unparse, node.value.elts)), ast.Load())


def _unparse_on_the_same_lines(tree: ast.Module) -> str:
    """`ast.unparse` writes each statement on one line, so blank lines can restore its place."""
    text = "\n".join(filter(None, ast.unparse(tree).split("\n")))
    kinds = ast.stmt | ast.ExceptHandler
    before, after = (
        [node.lineno for node in ast.walk(each) if isinstance(node, kinds)]
        for each in (tree, ast.parse(text))
    )
    wanted = dict(zip(after, before, strict=True))
    lines: list[str] = []
    for number, line in enumerate(text.split("\n"), 1):
        lines += [""] * (wanted.get(number, 0) - len(lines) - 1) + [line]
    return "\n".join(lines)


def _literal(value: object) -> ast.expr:
    return ast.parse(repr(value), mode="eval").body


_Imported = Callable[[Iterable[ast.AST]], dict[str, Any]]


class _Inliner(ast.NodeTransformer):
    """Inlines in one scope. `enclosing` is what a function within it sees, if that is a class."""

    def __init__(
        self, known: dict[str, Any], imported: _Imported, enclosing: dict[str, Any] | None = None
    ) -> None:
        self._known = known
        self._imported = imported
        self._enclosing = known if enclosing is None else enclosing

    def visit_FunctionDef(self, node: _Function) -> ast.AST:
        scope = [node.args, *node.body] if isinstance(node.body, list) else [node.args, node.body]
        own = _only(self._imported(_in_scope(scope)), _bound_once(scope))
        inner = _Inliner(_without(self._enclosing, scope) | own, self._imported)
        holder = ast.Module(node.body, [])  # type: ignore[arg-type]
        node.body = []
        self.generic_visit(node)  # defaults and decorators belong to the scope outside
        node.body = inner.visit(holder).body
        return node

    visit_Lambda = visit_FunctionDef

    def visit_ClassDef(self, node: ast.ClassDef) -> ast.AST:
        body, node.body = node.body, []
        self.generic_visit(node)
        known = self._enclosing
        for statement in body:  # a class's name hides another only once it has been set
            inner = _Inliner(known, self._imported, self._enclosing)
            known = _without(known, [statement])
            node.body += inner.visit(ast.Module([statement], [])).body
        return node

    def visit_ListComp(self, node: _Comprehension) -> ast.AST:
        first = node.generators[0]
        outer, first.iter = self.visit(first.iter), ast.Constant(None)
        targets = [each.target for each in node.generators]
        _Inliner(_without(self._enclosing, targets), self._imported).generic_visit(node)
        first.iter = outer
        return node

    visit_SetComp = visit_DictComp = visit_GeneratorExp = visit_ListComp

    def visit_Name(self, node: ast.Name) -> ast.expr:
        is_constant = isinstance(node.ctx, ast.Load) and _is_literal(self._known.get(node.id))
        return _literal(self._known[node.id]) if is_constant else node

    def visit_Attribute(self, node: ast.Attribute) -> ast.AST:
        module = self._known.get(node.value.id) if isinstance(node.value, ast.Name) else None
        if isinstance(module, SimpleNamespace) and node.attr in vars(module):
            return _literal(vars(module)[node.attr])
        return self.generic_visit(node)

    def visit_FormattedValue(self, node: ast.FormattedValue) -> ast.AST:
        """Make a string part of the f-string's text, as MicroPython cannot parse `{'a: b'}`."""
        self.generic_visit(node)
        is_text = isinstance(node.value, ast.Constant) and isinstance(node.value.value, str)
        return node.value if is_text and node.conversion < 0 and not node.format_spec else node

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
    def __init__(self, used: set[str], imported: _Imported) -> None:
        self._used = used
        self._imported = imported

    def visit_ImportFrom(self, node: ast.ImportFrom) -> list[ast.stmt]:
        node.names = [alias for alias in node.names if (alias.asname or alias.name) in self._used]
        # A constant has gone from its module, so one whose name is still in use is set here.
        left = {name: value for name, value in self._imported([node]).items() if _is_literal(value)}
        node.names = [alias for alias in node.names if (alias.asname or alias.name) not in left]
        assignments = [
            ast.Assign([ast.Name(name, ast.Store())], _literal(left[name])) for name in left
        ]
        return [node] * bool(node.names) + [ast.copy_location(each, node) for each in assignments]
