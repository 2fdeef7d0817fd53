"""What the name of a class says: whether it is dead, a conifer or a broadleaf."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Sequence

import numpy as np

from ...trees import ALIVE

UNNAMED = 0
"""The code of trees with no class, or with none but "alive"."""

_DEAD = (
    "dead snag snags mort morte morts sec chandelle tot totholz abgestorben dürr muerto muerta "
    "morto сухостой сухое 枯死"
)
_CONIFERS = (
    "conifer conifers coniferous softwood softwoods gymnosperm needleleaf pine spruce fir larch "
    "cedar redcedar hemlock cypress baldcypress juniper yew redwood tamarack douglas pinyon abies "
    "agathis araucaria callitris calocedrus cedrus chamaecyparis cryptomeria cunninghamia "
    "cupressus juniperus larix picea pinus podocarpus pseudotsuga sequoia sequoiadendron taxodium "
    "taxus thuja tsuga conifère conifères résineux pin sapin épicéa épinette mélèze cèdre "
    "nadelholz fichte tanne weisstanne kiefer föhre lärche douglasie pino abeto gran tall kuusi "
    "mänty ель сосна пихта лиственница кедр"
)
_BROADLEAVES = (
    "broadleaf broadleaves broadleaved hardwood hardwoods deciduous angiosperm oak beech birch "
    "aspen poplar maple ash alder lime linden basswood elm willow chestnut hornbeam hickory cherry "
    "sycamore walnut rowan cottonwood gum sweetgum eucalypt teak acacia acer alnus betula carpinus "
    "carya castanea celtis cornus corylus eucalyptus fagus fraxinus juglans liquidambar "
    "liriodendron magnolia nothofagus nyssa oxydendrum platanus populus prunus quercus robinia "
    "salix sorbus tectona tilia ulmus feuillu feuillus chêne hêtre bouleau tremble peuplier érable "
    "frêne aulne tilleul charme châtaignier laubholz eiche buche birke ahorn esche erle linde "
    "roble haya björk koivu берёза береза осина дуб бук липа ольха клён ясень"
)
# Codes such as PIAB join two letters of the genus to two of the species.
_CONIFER_CODES = re.compile(r"((pi|ab|ts)[a-z]{2}|psme|la(de|la|oc|ka)|taba|th(oc|pl)|juvi)\d*")
_BROADLEAF_CODES = re.compile(r"(qu|ac|fa|be|fr|ul|po|so|li|ny|ti|al)[a-z]{2}\d*")


def name_key(name: str) -> str:
    """Return a name without the letter case and spacing that vary from row to row."""
    return " ".join(unicodedata.normalize("NFKC", name).casefold().split())


def is_dead(name: str) -> bool:
    words = _words(name)
    return bool(words & set(_DEAD.split())) and not words & {"top", "branch", "branches", "not"}


def conifer_share(name: str) -> float:
    """Return 1 for a conifer, 0 for a broadleaf, and NaN if the name does not tell.

    >>> [conifer_share(name) for name in ("Picea abies", "PIAB", "Red oak", "class 3")]
    [1.0, 1.0, 0.0, nan]
    """
    words = _words(name)
    conifer, broadleaf = (bool(words & set(kind.split())) for kind in (_CONIFERS, _BROADLEAVES))
    if not (conifer or broadleaf) and name.isupper():
        conifer = bool(_CONIFER_CODES.fullmatch(name_key(name)))
        broadleaf = bool(_BROADLEAF_CODES.fullmatch(name_key(name)))
    elif conifer and broadleaf:  # A pin oak is an oak, and a mixture is neither.
        return 0.0 if "pin" in words and "oak" in words else np.nan
    return float(conifer) if conifer or broadleaf else np.nan


def encode(*columns: Sequence[str]) -> tuple[list[str], list[np.ndarray]]:
    """Return the classes in several columns of names, as first spelt, and each column's codes."""
    spellings = [dict.fromkeys(column) for column in columns]
    first: dict[str, str] = {}
    for name in (name for column in spellings for name in column):
        first.setdefault(name_key(name), name.strip())
    keys = sorted(first.keys() - {"", ALIVE})
    codes = {"": UNNAMED, ALIVE: UNNAMED, **{key: code for code, key in enumerate(keys, 1)}}
    found = []
    for column, names in zip(columns, spellings):
        own = {name: codes[name_key(name)] for name in names}
        found.append(np.fromiter(map(own.__getitem__, column), np.int32, len(column)))
    return [ALIVE if ALIVE in first else "", *(first[key] for key in keys)], found


def _words(name: str) -> set[str]:
    return set(re.findall(r"[^\W\d_]+", name_key(name)))
