"""The area-based approach: from ground plots to a map of any stand attribute."""

from .from_arrays import AttributeMap, map_attribute
from .storage import model_from_json, model_to_json

__all__ = ["AttributeMap", "map_attribute", "model_from_json", "model_to_json"]
