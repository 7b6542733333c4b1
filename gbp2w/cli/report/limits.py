"""The summary's lines on the spread and on the counts."""

import numpy as np

from gbp2w.core.arrays import Ints
from gbp2w.errors import counted, listed, printable
from gbp2w.model.solution import Solution, head_positions


def limit_lines(solution: Solution) -> list[tuple[str, str]]:
    rules, lines = solution._rules, []
    if not rules.limits or not len(solution.instance):
        return []
    states = [head_positions(solution), *([] if solution._start is None else [solution._start])]
    if spread := rules.limits.spread:
        after, *before = (_worst_group(solution, heads) for heads in states)
        lines.append(("spread", "; before, ".join([f"kept; at worst, {after}", *before])))
        loose = [
            f"{printable(rules.group_names[g])} by {d}" for g, d in enumerate(spread.slack) if d
        ]
        if loose:
            lines.append(
                (
                    "",
                    f"no plan keeps every share, so it is loosened for {listed(loose, most=5)}",
                )
            )
    if counts := rules.limits.counts:
        hosts, n = np.unique(solution.instance.machines.items), len(solution.instance.vertices)
        tallies = (np.bincount(heads[heads >= 0], minlength=n)[hosts] for heads in states)
        after, *before = (f"{each.min():,} to {each.max():,}" for each in tallies)
        lines.append(("counts", "; before, ".join([f"{after} jobs a machine", *before])))
        if counts.slack:
            lines.append(("", f"no plan keeps every share, so it is loosened by {counts.slack:,}"))
    return lines


def _worst_group(solution: Solution, heads: Ints) -> str:
    """Describe the machine that is furthest above its share of a group."""
    from gbp2w.plan.limits import least_quotas

    instance, rules = solution.instance, solution._rules
    quotas = least_quotas(
        instance.machines, len(instance.vertices), rules._replace(even_counts=False)
    )
    taken = np.bincount(
        quotas.buffer_of_choice[instance.machines.matches(heads)], minlength=len(quotas.group)
    )
    shares = (
        quotas.of_buffer
        - np.array(quotas.limits.spread.slack if quotas.limits.spread else [])[quotas.group]
    )
    at = np.lexsort((taken, taken - shares))[-1]
    machine, group = instance.vertices[quotas.machine[at]], rules.group_names[quotas.group[at]]
    jobs = counted(int(taken[at]), "job")
    return printable(f"{machine} has {jobs} of {group} (an even share is {shares[at]:,})")
