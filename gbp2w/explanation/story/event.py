"""One record of the story, and how much detail it keeps."""

from typing import Any

Event = dict[str, Any]  # Edges are numbered by input row, from 1, and vertices are named.
# More than this cannot be drawn legibly, so then only totals are kept.
DETAILED_EDGES, DETAILED_VERTICES = 40, 30


def is_small(edges: int, vertices: int) -> bool:
    return edges <= DETAILED_EDGES and vertices <= DETAILED_VERTICES
