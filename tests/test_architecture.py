"""The rules of docs/architecture.md that import-linter cannot hold."""

import ast
import graphlib
from collections import defaultdict

import grimp

from tests.support import source_nodes

# Names in other libraries: Python's own, SymPy's Float, python-docx, and GTC.
FOREIGN = {"_replace", "_asdict", "_fields", "_getframe", "_repr_html_", "_repr_latex_", "_prec", "_p"}
FOREIGN |= {"_context", "_d_components", "_u_components", "_registered_leaf_nodes"}
# An archive stores an object field by field, and the fields' names are its keys.
STORAGE = ("exchange", "archiving")
# Both are public names of the first release, each in its own namespace.
RELEASED_TWICE = {"Description"}
# An operator on a quantity must reach the law of propagation, which stands above it.
UPWARD = {("gumsym.quantities.operators", "gumsym.propagation.arithmetic")}


def folder_of(path):
    return path.parts[0]


def is_private(name):
    return name.startswith("_") and not name.endswith("__") and name not in FOREIGN


def names_defined_in(nodes):
    for node in nodes:
        if isinstance(node, ast.FunctionDef | ast.ClassDef):
            yield node.name
        elif isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store):
            yield node.id
        elif isinstance(node, ast.Attribute) and isinstance(node.ctx, ast.Store):
            yield node.attr


def private_uses(nodes):
    """Attributes of anything but the object itself, whose class may inherit them, and imported names."""
    for node in nodes:
        if isinstance(node, ast.Attribute) and is_private(node.attr):
            if ast.unparse(node.value) not in ("self", "super()"):
                yield node.attr
        elif isinstance(node, ast.ImportFrom):
            yield from filter(is_private, (alias.name for alias in node.names))


def test_no_folder_reads_the_private_names_of_another():
    defined = defaultdict(set)
    for path, nodes in source_nodes().items():
        defined[folder_of(path)].update(names_defined_in(nodes))
    found = {
        f"{path}: {name}"
        for path, nodes in source_nodes().items()
        for name in private_uses(nodes)
        if name not in defined[folder_of(path)] and path.parts[:2] != STORAGE
    }
    assert sorted(found) == []


def test_no_type_name_is_used_twice():
    homes = defaultdict(list)
    for path, nodes in source_nodes().items():
        for node in nodes[0].body:
            if isinstance(node, ast.ClassDef):
                homes[node.name].append(str(path))
    assert {name: paths for name, paths in homes.items() if len(paths) > 1 and name not in RELEASED_TWICE} == {}


def test_no_modules_import_each_other():
    graph = grimp.build_graph("gumsym", cache_dir=None)
    imports = {
        module: {other for other in graph.find_modules_directly_imported_by(module) if (module, other) not in UPWARD}
        for module in graph.modules
    }
    assert len(list(graphlib.TopologicalSorter(imports).static_order())) == len(imports)


def test_notices_are_made_from_the_table():
    calls = [
        str(path)
        for path, nodes in source_nodes().items()
        for node in nodes
        if isinstance(node, ast.Call) and getattr(node.func, "id", None) == "Notice" and folder_of(path) != "notices"
    ]
    assert calls == []
