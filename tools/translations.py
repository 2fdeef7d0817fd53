"""Bring i18n/*.ts up to date with the plugin's strings, and list those left to translate."""

from __future__ import annotations

import argparse
import ast
import difflib
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple
from xml.etree import ElementTree
from xml.sax.saxutils import escape

ROOT = Path(__file__).resolve().parents[1]
SOURCES = "plugin.py", "algorithms/**/*.py", "core/**/*.py", "gui/**/*.py"
# As in algorithms/models.py.
MODEL_TEXTS = {
    "model_name",
    "model_group",
    "help",
    "description",
    "component_description",
    "options",
}


class Entry(NamedTuple):
    text: str = ""
    is_finished: bool = False


def strings() -> list[str]:
    """Return every string in alphabetical order, so that moving code changes no catalogue."""
    found: set[str] = set()
    for path in (path for pattern in SOURCES for path in ROOT.glob(pattern)):
        found.update(_code_strings(path))
    for path in ROOT.glob("resources/models/*.model3"):
        found.update(_model_strings(ElementTree.parse(path).getroot()))
    return sorted(found, key=lambda text: (text.lower(), text))


def _code_strings(path: Path) -> Iterator[str]:
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.Call) and getattr(node.func, "id", None) == "tr":
            if isinstance(node.args[0], ast.Constant):
                yield str(node.args[0].value)
            elif path != ROOT / "algorithms/models.py":
                raise SystemExit(f"{path}:{node.lineno}: tr takes one literal string")


def _model_strings(option: ElementTree.Element, is_text: bool = False) -> Iterator[str]:
    is_text = is_text or option.get("name") in MODEL_TEXTS
    if is_text and option.get("type") == "QString" and option.get("value"):
        yield option.attrib["value"]
    for child in option:
        yield from _model_strings(child, is_text)


def read(path: Path) -> dict[str, Entry]:
    return {
        message.findtext("source", ""): Entry(
            message.findtext("translation", ""), message.find("translation[@type]") is None
        )
        for message in ElementTree.parse(path).iter("message")
    }


def updated(old: dict[str, Entry], sources: list[str]) -> dict[str, Entry]:
    """A reworded string starts from its former translation, marked as unfinished."""
    gone = sorted(old.keys() - set(sources))

    def draft(source: str) -> Entry:
        former = difflib.get_close_matches(source, gone, 1)
        return Entry(old[former[0]].text if former else "")

    return {source: old.get(source) or draft(source) for source in sources}


def document(language: str, note: str, entries: dict[str, Entry]) -> str:
    """Return a Qt Linguist file. `note` says who translated it."""
    lines = ['<?xml version="1.0" encoding="utf-8"?>', "<!DOCTYPE TS>"]
    lines += [f'<TS version="2.1" language="{language}" sourcelanguage="en">']
    lines += [f"<extra-note>{escape(note)}</extra-note>", "<context>", "<name>Crownwise</name>"]
    for source, (text, is_finished) in entries.items():
        state = "" if is_finished else ' type="unfinished"'
        lines += [f"<message>\n  <source>{escape(source)}</source>"]
        lines += [f"  <translation{state}>{escape(text)}</translation>\n</message>"]
    return "\n".join([*lines, "</context>", "</TS>", ""])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("new", nargs="*", help="languages to start, such as de or pt_BR")
    for language in parser.parse_args().new:
        if not (path := ROOT / f"i18n/crownwise_{language}.ts").exists():
            path.write_text(document(language, "", {}), "utf-8")
    sources = strings()
    for path in sorted(ROOT.glob("i18n/*.ts")):
        root, entries = ElementTree.parse(path).getroot(), updated(read(path), sources)
        text = document(root.attrib["language"], root.findtext("extra-note", ""), entries)
        path.write_text(text, "utf-8")
        unfinished = [source for source, entry in entries.items() if not entry.is_finished]
        print(f"{path.name}: {len(entries)} strings, {len(unfinished)} unfinished")
        for source in unfinished:
            print(f"  {source!r}")


if __name__ == "__main__":
    main()
