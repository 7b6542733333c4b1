"""python -m benchmarks [SECTION ...]: measure, and rewrite the tables of docs/benchmarks.md."""

import argparse
import re
import tempfile
from pathlib import Path

from benchmarks.processes import ROOT, Bench
from benchmarks.sections import SECTIONS

PAGE = ROOT / "docs/benchmarks.md"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sections", nargs="*", help=f"any of {', '.join(SECTIONS)}; default all")
    parser.add_argument("--seed", type=int, default=101)
    arguments = parser.parse_args()
    if unknown := set(arguments.sections) - set(SECTIONS):
        parser.error(f"no such section: {', '.join(unknown)}")
    with tempfile.TemporaryDirectory() as folder:
        bench = Bench(Path(folder), arguments.seed)
        for family, edges in (("1..1000", 1000), ("dense", 5000), ("uniform", 200_000)):
            bench.solve(bench.instance(family, edges))  # between them, they compile every loop
        for name in arguments.sections or SECTIONS:
            lines: list[str] = []
            for row in SECTIONS[name](bench):
                lines.append(f"| {' | '.join(map(str, row))} |")
                print(lines[-1], flush=True)
            lines.insert(1, "|---" * len(row) + "|")
            _replace_table(name, lines)


def _replace_table(name: str, lines: list[str]) -> None:
    marker, table = f"<!-- {name} -->\n", "".join(f"{line}\n" for line in lines)
    old_table = re.compile(re.escape(marker) + r"(\|.*\n)*")
    PAGE.write_text(old_table.sub(lambda _: marker + table, PAGE.read_text()))


main()
