"""The keys that format 4 adds to a solution's document, for writing and for reading."""

from collections.abc import Hashable, Mapping, Sequence
from typing import Any

from gbp2w.core.rationals import to_json
from gbp2w.errors import InputError, listed, quoted
from gbp2w.model.document import as_list, by_machine, number_in, whole_number
from gbp2w.model.instance import Instance
from gbp2w.model.rules import Rules
from proofs_checks.errors import ClaimError
from proofs_checks.limits import Counts, LimitPrices, Limits, Spread


def rules_for_json(rules: Rules, names: Sequence[Hashable]) -> dict[str, Any]:
    spread, counts = rules.limits or Limits()
    document: dict[str, Any] = {}
    if rules.capacities is not None:
        document["capacities"] = [
            [v, to_json(c)] for v, c in zip(names, rules.capacities, strict=True)
        ]
    for key, stated in ("spread", spread), ("counts", counts):
        if stated is not None:
            document[key] = stated._asdict() | {"crowded": [row + 1 for row in stated.crowded]}
    if spread is not None:
        document["spread"]["names"] = list(rules.group_names)
    return document


def limit_prices_for_json(prices: LimitPrices | None, names: Sequence[Hashable]) -> dict[str, Any]:
    groups, counts = prices or ({}, {})
    lists = {
        "group_prices": [[group, names[v], price] for (group, v), price in groups.items()],
        "count_prices": [[names[v], price] for v, price in counts.items()],
    }
    return {key: entries for key, entries in lists.items() if entries}


def rules_in(document: Mapping[str, Any], instance: Instance) -> Rules:
    rules, spread, counts = Rules(), None, None
    if document.get("capacities") is not None:
        given = by_machine(
            document["capacities"], instance.vertices, "capacities", may_be_spare=True
        )
        used = set(instance.machines.items.tolist())
        for v, name in enumerate(instance.vertices):
            if v not in given and (v in used or instance.loads.get(name)):
                raise ClaimError(f"the capacities lack {quoted(name)}")
        rules = Rules(
            [number_in(given.get(v, 1), "a capacity") for v in range(len(instance.vertices))]
        )
    if (entry := _entry(document, "spread", "groups", "slack", "names")) is not None:
        groups, slack = (_wholes(entry.get(key), f"spread.{key}") for key in ("groups", "slack"))
        spread = Spread(groups, slack, _crowded(entry))
        names = entry.get("names")
        rules = rules._replace(
            groups=groups, group_names=list(map(str, names)) if isinstance(names, list) else []
        )
    if (entry := _entry(document, "counts", "slack")) is not None:
        counts = Counts(whole_number(entry.get("slack"), "counts.slack"), _crowded(entry))
    limits = Limits(spread, counts) if spread or counts else None
    return rules._replace(even_counts=counts is not None, limits=limits)


def limit_prices_in(entry: object, vertices: Sequence[Hashable]) -> LimitPrices | None:
    """Read the prices on limits in a certificate, or under the key `moves`."""
    entry = entry if isinstance(entry, Mapping) else {}
    of_group: dict[int, list[Any]] = {}
    for each in as_list(entry.get("group_prices") or [], "group_prices"):
        group, *pair = as_list(each, "each of group_prices") or [None]
        of_group.setdefault(whole_number(group, "a group"), []).append(pair)

    def prices(pairs: object, key: str) -> dict[int, int]:
        found = by_machine(pairs, vertices, key, may_be_spare=True)
        return {v: whole_number(price, "a limit's price") for v, price in found.items()}

    groups = {
        (g, v): z for g, pairs in of_group.items() for v, z in prices(pairs, "group_prices").items()
    }
    counts = prices(entry.get("count_prices") or [], "count_prices")
    return LimitPrices(groups, counts) if groups or counts else None


def _entry(document: Mapping[str, Any], key: str, *fields: str) -> Mapping[str, Any] | None:
    entry = document.get(key)
    if entry is not None and (not isinstance(entry, Mapping) or set(entry) - {*fields, "crowded"}):
        raise InputError(f"{key} may have only the keys {listed([*fields, 'crowded'])}")
    return entry


def _crowded(entry: Mapping[str, Any]) -> list[int]:
    return [row - 1 for row in _wholes(entry.get("crowded") or [], "crowded")]


def _wholes(given: object, key: str) -> list[int]:
    return [whole_number(each, f"each of {key}") for each in as_list(given, key)]
