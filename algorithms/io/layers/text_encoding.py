"""A text file's characters: by its mark, by the user's word, or else by a guess that is logged."""

from __future__ import annotations

import codecs
import locale
import re
import unicodedata
from collections import Counter
from pathlib import Path

from ....core import CrownwiseError, Progress
from ....core.runtime.text import listed, tr

# UTF-32 first, as its mark begins with that of UTF-16.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_LATIN_PAGES = "cp1252", "cp1250"
_CYRILLIC_PAGES = "cp1251", "cp866"
# The first bytes of each language's everyday characters. Hangul's are all Chinese too.
_EAST_ASIAN_PAGES = {
    "cp932": {*range(0x81, 0x84), *range(0x88, 0x99)},
    "gb18030": {0xA1, 0xA3, *range(0xB0, 0xD8)},
    "cp949": {*range(0xB0, 0xC9)},
    "cp950": {*range(0xA1, 0xC7)},
}
# What tells those apart in a short table: the characters of trees' names and of measuring.
_TREE_CHARACTERS = set("松杉柏桦樺杨楊栎櫟榆槐柳桉樟枫楓竹木树樹种種胸径徑高나무송수종목")
_CYRILLIC_VOWELS = set("аеёиоуыэюяіїє")
_SIGNS = set("°²³µ±×–—‘’“”«»№€§\xa0")
_STRAY = re.compile("[\udc80-\udcff]")
_SAMPLE_BYTES = 200_000


def read_text(path: Path, chosen: str, progress: Progress) -> str:
    """Return a file's text. Its encoding may be `chosen`, or be named in a .cpg file beside it."""
    data, label = path.read_bytes(), path.with_suffix(".cpg")
    if encoding := next((name for mark, name in _MARKS.items() if data.startswith(mark)), ""):
        return data.decode(encoding, "replace")
    if data[:200].count(0) > len(data[:200]) / 4:
        return data.decode("utf-16-le" if data[0] else "utf-16-be", "replace")
    is_marked, data = data.startswith(codecs.BOM_UTF8), data.removeprefix(codecs.BOM_UTF8)
    data = data.rstrip(b"\x1a\0")
    if chosen.lower() in ("", "system") and label.is_file():
        chosen = label.read_text("ascii", "ignore").strip().removeprefix("ANSI ")
    if not is_marked and chosen.lower() not in ("", "system", "utf-8", "utf8"):
        try:
            return data.decode(chosen, "replace")
        except (LookupError, ValueError):
            message = tr("{name} is said to be in '{encoding}', which is not a known encoding.")
            raise CrownwiseError(message.format(name=path.name, encoding=chosen[:40])) from None

    text = data.decode("utf-8", "surrogateescape")
    if not (strays := len(_STRAY.findall(text))):
        return text
    sound = len(re.findall(r"[^\0-\x7f]", text)) - strays
    if is_marked or chosen.lower().startswith("utf") or sound >= strays:
        lines = [n for n, line in enumerate(text.splitlines(), 1) if _STRAY.search(line)]
        message = tr("{name} is UTF-8 but for stray bytes; check the text of rows {lines}.")
        progress.warn(message.format(name=path.name, lines=listed(lines)))
        return _STRAY.sub(lambda m: bytes([ord(m[0]) & 0xFF]).decode("cp1252", "replace"), text)
    encoding = _likeliest_page(data[:_SAMPLE_BYTES])
    text = data.decode(encoding, "replace")
    message = tr(
        "{name} is not Unicode, and was read as {encoding}, which gives '{sample}'. If that is "
        "garbled, write the right encoding, such as cp1250, in a file {label} beside it, or choose "
        "it when you add the table as a delimited text layer."
    )
    sample = "".join(_foreign_words(text[:_SAMPLE_BYTES])[:1])[:30]
    progress.warn(
        message.format(name=path.name, encoding=encoding, sample=sample, label=label.name)
    )
    return text


def _likeliest_page(data: bytes) -> str:
    """Return the code page in which most of the words look like words; this computer's in a tie."""

    def score(page: str) -> float:
        words = Counter(_foreign_words(data.decode(page, "replace")))
        fits = sum(count * _plausibility(word, page) for word, count in words.items())
        return fits / max(sum(words.values()), 1)

    own = locale.getpreferredencoding(False).lower().replace("cp936", "gb18030")
    pages = [*_LATIN_PAGES, *_CYRILLIC_PAGES, *_EAST_ASIAN_PAGES]
    return max(sorted(pages, key=lambda page: page != own), key=score)


def _foreign_words(text: str) -> list[str]:
    return [word for word in re.findall(r"[^\0-@\[-`{-\x7f]+", text) if not word.isascii()]


def _plausibility(word: str, page: str) -> float:
    foreign = [c for c in word if not c.isascii() and c not in _SIGNS]
    if not foreign:
        return 1
    if page in _EAST_ASIAN_PAGES:
        everyday = [c.encode(page, "replace")[0] in _EAST_ASIAN_PAGES[page] for c in foreign]
        return 0.9 * sum(everyday) / len(word) + 0.2 * bool(_TREE_CHARACTERS & set(word))
    letters = "".join(c for c in word if c not in _SIGNS)
    scripts = {unicodedata.name(c, "?").split()[0] for c in letters}
    if not (letters.islower() or letters.istitle() or letters.isupper()):
        return 0
    if page in _LATIN_PAGES:
        return float(scripts == {"LATIN"} and 2 * len(foreign) <= len(letters) + 1)
    sounds_right = len(letters) <= 2 or bool(_CYRILLIC_VOWELS & set(letters.lower()))
    # Capitals alone are also what pairs of East Asian bytes look like.
    return (scripts == {"CYRILLIC"} and sounds_right) * (0.8 if letters.isupper() else 1)
