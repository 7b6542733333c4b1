"""Subtrees of a multigraph, listed one by one."""


def subtrees(edges, leaves_may_coincide=True):
    """Each subtree as its (leaf's edge, that edge's inner end) pairs. Edges start with (u, v)."""
    found = {frozenset({(e, edge[0]), (e, edge[1])}) for e, edge in enumerate(edges)}

    def grow(inner, used, branches, chosen):
        """Decide for each open branch: leave it out, end in a leaf, or go on through its end."""
        if not branches:
            leaves = [edges[e][0] + edges[e][1] - end for e, end in chosen]
            proper = len({*leaves, *inner}) == len(leaves) + len(inner)
            degrees = [sum(v in edges[e][:2] for e in used) for v in inner]
            ends_in_leaves = all(degree > 1 for degree in degrees) and len(chosen) > 1
            if ends_in_leaves and not set(leaves) & inner and (proper or leaves_may_coincide):
                found.add(frozenset(chosen))
            return
        (e, end), *rest = branches
        grow(inner, used, rest, chosen)
        if e not in used:
            grow(inner, used | {e}, rest, [*chosen, (e, end)])
            other = edges[e][0] + edges[e][1] - end
            if other not in inner:
                grow(inner | {other}, used | {e}, rest + _branches(edges, other, e), chosen)

    for root in {end for edge in edges for end in edge[:2]}:
        grow({root}, set(), _branches(edges, root, None), [])
    return found


def _branches(edges, vertex, but):
    return [(e, vertex) for e, edge in enumerate(edges) if vertex in edge[:2] and e != but]


def inward_weights(edges):
    """For (u, v, weight, weight at u) edges."""
    for tree in subtrees(edges):
        yield sum(
            edges[e][3] if end == edges[e][0] else edges[e][2] - edges[e][3] for e, end in tree
        )
