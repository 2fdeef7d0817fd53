"""A stored hierarchy cut again, with an analyst's verdicts and the reason for each merge."""

from .cuts import Cut, Rule, crown_ids, crowns_by_cost, cut_again, stored_cut
from .excerpt import excerpt
from .reasons import reason
from .tops import crown_tops
from .verdicts import Judge, Outcome, Verdict, Verdicts, with_verdict

__all__ = [
    "Cut",
    "Judge",
    "Outcome",
    "Rule",
    "Verdict",
    "Verdicts",
    "crown_ids",
    "crown_tops",
    "crowns_by_cost",
    "cut_again",
    "excerpt",
    "reason",
    "stored_cut",
    "with_verdict",
]
