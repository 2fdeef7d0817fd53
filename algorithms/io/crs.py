"""QGIS's CRS objects to and from WKT, safely across threads.

QGIS shares equal CRSs through a cache. When a thread ends, it empties those that the thread put
there: they still call themselves valid, but have no WKT, and files are written with no CRS.
"""

from __future__ import annotations

import threading

from qgis.core import QgsCoordinateReferenceSystem as Crs

_UNDEFINED = '"undefined geographic srs"', '"undefined cartesian srs"', '"undefined srs"'


def crs_text(crs: Crs) -> str:
    """Return WKT, or nothing for a missing CRS or for a GeoPackage's stand-in for one."""
    wkt = restored(crs).toWkt(Crs.WktVariant.WKT_PREFERRED_GDAL)
    return "" if any(name in wkt[:60].lower() for name in _UNDEFINED) else wkt


def qgis_crs(wkt: str) -> Crs:
    if _is_emptied(Crs.fromWkt(wkt)):
        Crs.invalidateCache()
    return Crs.fromWkt(wkt)


def restored(crs: Crs) -> Crs:
    """Return a CRS as it is, or anew if it has been emptied."""
    if not _is_emptied(crs):
        return crs
    Crs.invalidateCache()
    return Crs(crs.authid()) if crs.authid() else Crs.fromProj(crs.toProj())


def outlive_thread() -> None:
    """Keep the CRSs that a background task has made from being emptied when its thread ends."""
    if threading.current_thread() is not threading.main_thread():
        Crs.invalidateCache()


def _is_emptied(crs: Crs) -> bool:
    return crs.isValid() and not crs.toWkt()
