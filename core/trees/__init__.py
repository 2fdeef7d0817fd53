"""The tree record, which is what passes from one job to the next."""

from .ids import numbered, own_ids
from .record import (
    ALIVE,
    DEAD,
    TREE_FIELDS,
    Layer,
    TreeField,
    fields_of,
    outdated_fields,
    size_columns,
)

__all__ = [
    "ALIVE",
    "DEAD",
    "TREE_FIELDS",
    "Layer",
    "TreeField",
    "fields_of",
    "numbered",
    "outdated_fields",
    "own_ids",
    "size_columns",
]
