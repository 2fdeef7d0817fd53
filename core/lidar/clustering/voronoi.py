"""Voronoi cells clipped to a region: their areas and neighbours, without building a polygon.

Seen from its site, a cell is a fan of triangles: one on each Voronoi edge, and one on each piece
of the region's outline that runs through it. An edge's length inside the region is the sum of the
signed distances from its sites' midpoint to where it ends, at a vertex or at the outline.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy.sparse import coo_matrix, csr_matrix, identity
from scipy.spatial import Delaunay, cKDTree
from shapely.geometry import MultiLineString, MultiPolygon
from shapely.geometry.base import BaseGeometry
from shapely.ops import polygonize, unary_union

from ...geometry.region import Region
from ...geometry.shapes import polygons_in

# Both are shares of the mean spacing. The nudge keeps the cells of gridded points from meeting
# four at a corner or along the outline, and contacts as short as those it makes do not count.
_NUDGE = 1e-7
_SHORTEST_CONTACT = 1e-4
# Sites this many diameters away close the outer cells without reaching into the region.
_GUARDS = 1.5 * np.array([(-1, -1.01), (1.02, -1), (1, 1.03), (-1.04, 1)])


@dataclass(frozen=True)
class Cells:
    """`touching` is a symmetric boolean matrix, in which each cell also touches itself.

    `sites` holds the points and then four guards; `triangles` is their Delaunay triangulation.
    """

    areas: np.ndarray
    touching: csr_matrix
    sites: np.ndarray
    triangles: np.ndarray


def tessellate(xy: np.ndarray, region: Region) -> Cells:
    """Return the cells of distinct points that lie in a region."""
    count, spacing = len(xy), np.sqrt(region.area / len(xy))
    low, high = region.starts.min(axis=0), region.starts.max(axis=0)
    # Qhull silently drops points at coordinates in the millions, so all is worked near zero.
    origin = (low + high) / 2
    region = region.rescaled(origin)
    nudge = np.random.default_rng(0).uniform(-1, 1, xy.shape) * _NUDGE * spacing
    sites = np.vstack([xy - origin + nudge, _GUARDS * np.hypot(*(high - low))])
    triangles = Delaunay(sites).simplices

    vertices = _circumcentres(sites, triangles)
    inside = region.contains(vertices)
    owner, start, end, left, entered, crossing = _walk_outline(sites[:count], region)
    first = np.concatenate([triangles[inside].ravel(), entered])
    second = np.concatenate([triangles[inside][:, [1, 2, 0]].ravel(), left])
    edge_ends = np.vstack([np.repeat(vertices[inside], 3, axis=0), crossing])

    step = sites[second] - sites[first]
    reach = _cross(step, edge_ends - sites[first])
    areas = (np.bincount(first, reach, count) + np.bincount(second, reach, count)) / 4
    areas += np.bincount(owner, _cross(start - sites[owner], end - sites[owner]), count) / 2
    lengths = coo_matrix((reach / np.hypot(*step.T), (first, second)), (count, count)).tocsr()
    touching = lengths + lengths.T + spacing * identity(count) > _SHORTEST_CONTACT * spacing
    areas = np.maximum(areas, _NUDGE * spacing**2)
    return Cells(areas, touching, sites + origin, triangles)


def dissolve(cells: Cells, labels: np.ndarray, boundary: BaseGeometry) -> list[MultiPolygon]:
    """Return the union of the cells of each label from 1 up, clipped to the boundary."""
    if not labels.any():
        return []
    count = len(labels)
    first, second = cells.triangles.ravel(), cells.triangles[:, [1, 2, 0]].ravel()
    with_guards = np.pad(labels, (0, len(_GUARDS)))
    sides = np.flatnonzero(with_guards[first] != with_guards[second])
    # Two triangles share each side, and the Voronoi edge joins their circumcentres.
    pairs = np.sort([first[sides], second[sides]], axis=0)
    vertices = _circumcentres(cells.sites, cells.triangles[sides[np.lexsort(pairs)] // 3])
    shortest = _SHORTEST_CONTACT * np.sqrt(boundary.area / count)
    edges = vertices.round(-int(np.floor(np.log10(shortest))) + 1).reshape(-1, 2, 2)
    edges = edges[(edges[:, 0] != edges[:, 1]).any(axis=1)]
    faces = list(polygonize(unary_union(MultiLineString(list(edges)))))
    inner = [face.representative_point().coords[0] for face in faces]
    parts: list[list[BaseGeometry]] = [[] for _ in range(labels.max())]
    for face, label in zip(faces, with_guards[cKDTree(cells.sites).query(inner)[1]]):
        if label:
            clipped = polygons_in(face.intersection(boundary))
            parts[label - 1] += [part for part in clipped if part.area > shortest * part.length]
    return [MultiPolygon(polygons_in(unary_union(pieces))) for pieces in parts]


def _walk_outline(sites: np.ndarray, region: Region) -> list[np.ndarray]:
    """Split the region's outline where it passes from one cell to the next.

    Returns the pieces (cell, start, end) and the crossings (cell left, cell entered, place).
    """
    nearest = cKDTree(sites, balanced_tree=False).query
    start, end = region.starts, region.ends
    near, far = nearest(start)[1], nearest(end)[1]
    found = []
    while len(start):
        whole = near == far
        pieces = near[whole], start[whole], end[whole]
        start, end, near, far = start[~whole], end[~whole], near[~whole], far[~whole]
        # Where an edge is as far from both sites it crosses over, unless a third site is nearer.
        step, middle = sites[far] - sites[near], (sites[far] + sites[near]) / 2
        with np.errstate(divide="ignore", invalid="ignore"):
            share = ((middle - start) * step).sum(axis=1) / ((end - start) * step).sum(axis=1)
        point = start + np.nan_to_num(share).clip(0, 1)[:, None] * (end - start)
        distance, third = nearest(point)
        tie = np.minimum(np.hypot(*(point - sites[near]).T), np.hypot(*(point - sites[far]).T))
        crosses = distance >= tie * (1 - 1e-13)
        found.append((*pieces, near[crosses], far[crosses], point[crosses]))
        start, end = np.vstack([start, point]), np.vstack([point, end])
        near, far = (
            np.concatenate([near, np.where(crosses, far, third)]),
            np.concatenate([np.where(crosses, near, third), far]),
        )
    return [np.concatenate(column) for column in zip(*found)]


def _circumcentres(sites: np.ndarray, triangles: np.ndarray) -> np.ndarray:
    corner = sites[triangles[:, 0]]
    u, v = sites[triangles[:, 1]] - corner, sites[triangles[:, 2]] - corner
    turned = (u**2).sum(axis=1)[:, None] * v - (v**2).sum(axis=1)[:, None] * u
    return corner + turned[:, ::-1] * [1, -1] / (2 * _cross(u, v))[:, None]


def _cross(u: np.ndarray, v: np.ndarray) -> np.ndarray:
    return u[:, 0] * v[:, 1] - u[:, 1] * v[:, 0]
