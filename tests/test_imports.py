"""The rules on imports that docs/architecture.md states."""

import ast
from graphlib import TopologicalSorter
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
LAYERS = ["core", "algorithms", "gui"]
DOCK = [("gui", name) for name in ("results", "review", "plots", "dock")]


@pytest.fixture(scope="module")
def imports():
    """Pairs of a module and what it imports, each as the parts of its name."""
    found = []
    for path in (path for layer in LAYERS for path in (ROOT / layer).rglob("*.py")):
        own = path.relative_to(ROOT).with_suffix("").parts
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.ImportFrom) and node.level:
                target = (*own[: -node.level], *filter(None, (node.module or "").split(".")))
                for name in (alias.name for alias in node.names):
                    folder = ROOT.joinpath(*target)
                    is_module = (folder / f"{name}.py").exists() or (folder / name).is_dir()
                    is_module = is_module and f'"{name}"' not in (folder / "__init__.py").read_text(
                        "utf-8"
                    )
                    found.append((own, (*target, name) if is_module else target))
    assert len(found) > 1000
    return found


def test_imports_point_from_the_gui_to_the_algorithms_to_the_core(imports):
    assert not [(a, b) for a, b in imports if LAYERS.index(b[0]) > LAYERS.index(a[0])]


def test_no_packages_of_the_core_import_each_other(imports):
    graph = TopologicalSorter()
    for own, target in imports:
        is_exception = (own, target[:2]) == (("core", "raster", "survey"), ("core", "terrain"))
        if own[0] == "core" and len(target) > 1 and own[1] != target[1] and not is_exception:
            graph.add(own[1], target[1])
    order = list(graph.static_order())  # A cycle raises.
    assert order.index("geometry") < order.index("crowns") < order.index("counting")


def test_the_inventory_takes_nothing_from_lidar(imports):
    assert not [
        a for a, b in imports if (a[:2], b[:2]) == (("core", "inventory"), ("core", "lidar"))
    ]


def test_the_packages_of_crowns_and_of_the_dock_are_imported_through_their_faces(imports):
    def reaches_in(own, target):
        depth = 3 if target[:2] == ("core", "crowns") else 2 if target[:2] in DOCK else len(target)
        is_map_tool = own[:2] == ("gui", "editing") and target[:3] == ("core", "crowns", "editing")
        return len(target) > depth and own[:depth] != target[:depth] and not is_map_tool

    assert not [pair for pair in imports if reaches_in(*pair)]
