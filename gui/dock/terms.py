"""The dock's terms in plain words, as rich text, which Qt wraps in a tooltip."""

from __future__ import annotations

from html import escape

from ...core.runtime.text import tr


def explained(*terms: str) -> str:
    """Explain some terms, or with none named, all."""
    meanings = {
        "isol": tr(
            "An ISOL (isolation) is one segment of the canopy: a whole crown or a piece of one."
        ),
        "likeness": tr("Likeness is the chance, from 0 to 1, that a group is one whole crown."),
        "log odds": tr(
            "Contrast is the evidence against a merge, in log odds: 0 is an even chance, and 2 is "
            "about 7 to 1 against."
        ),
        "cost": tr(
            "The cost is the likeness that each crown has to pay for being counted. A higher cost "
            "gives fewer and larger crowns."
        ),
    }
    return "".join(f"<p>{escape(meanings[term])}</p>" for term in terms or meanings)
