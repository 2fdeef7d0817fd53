import ast
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]


def test_no_index_is_an_assignment():
    """Python 3.9 cannot parse `a[i := 0]`, and ruff lets it through."""
    paths = [p for name in ("algorithms", "core", "gui") for p in (ROOT / name).rglob("*.py")]
    found = [
        f"{path}:{node.lineno}"
        for path in paths
        for node in ast.walk(ast.parse(path.read_bytes()))
        if isinstance(node, ast.Subscript) and isinstance(node.slice, ast.NamedExpr)
    ]
    assert paths
    assert not found
