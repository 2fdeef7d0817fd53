"""A stored hierarchy cut again, with an analyst's verdicts and the reason for each merge."""

from .cuts import Cut, Rule, Verdicts, crown_ids, crowns_by_cost, cut_again, stored_cut
from .reasons import reason

__all__ = [
    "Cut",
    "Rule",
    "Verdicts",
    "crown_ids",
    "crowns_by_cost",
    "cut_again",
    "reason",
    "stored_cut",
]
