"""The tree record, which is what passes from one job to the next."""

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
    "outdated_fields",
    "size_columns",
]
