"""Print the tables of every script in a folder: `tables.py benchmarks [NAME ...]`.

Each runs in a process of its own, so that none inherits another's memory.
"""

from __future__ import annotations

import ast
import subprocess
import sys
from pathlib import Path


def titles(folder: Path) -> dict[str, str]:
    """Return the first line of the docstring of each script that has a `main`."""
    found = {}
    for path in sorted(folder.glob("*.py")):
        tree = ast.parse(path.read_text("utf-8"))
        has_main = any(getattr(node, "name", "") == "main" for node in tree.body)
        if has_main:
            found[path.stem] = (ast.get_docstring(tree) or "").partition("\n")[0]
    return found


def main(folder: str, *names: str) -> None:
    scripts = titles(Path(__file__).with_name(folder))
    if unknown := set(names) - set(scripts):
        sys.exit(f"There is no {', '.join(sorted(unknown))}; choose from {', '.join(scripts)}.")
    failed = []
    for name in names or scripts:
        print(f"## {name}\n\n{scripts[name]}\n", flush=True)
        if subprocess.call([sys.executable, "-m", f"crownwise.tools.{folder}.{name}"]):
            failed.append(name)
    if failed:
        sys.exit(f"Failed: {', '.join(failed)}")


if __name__ == "__main__":
    main(*sys.argv[1:])
