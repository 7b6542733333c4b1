"""Run mutmut, which pyproject.toml configures, and hold its survivors against `equivalent.txt`."""

import os
import re
import resource
import shutil
import subprocess
import sys
from collections import Counter
from pathlib import Path

MUTMUT = Path(sys.executable).with_name("mutmut")
MEMORY = 6 * 2**30  # a mutant that never ends may fill a list as it goes
PARTS = {
    "proofs_checks.steps.": "the steps' checks",
    "proofs_checks.": "the answer's checker",
    "gbp2w.run.audit.": "the audit",
    "gbp2w.algorithm.": "the paper's steps",
}
CAUGHT = ("killed", "timeout")


def results():
    """Each mutant's name, and what became of it."""
    listing = subprocess.check_output([MUTMUT, "results", "--all=true"], text=True)
    return dict(re.findall(r"^ +(\S+): (.+)$", listing, re.MULTILINE))


def describe(name):
    """The function and the changed lines, which unlike a mutant's number outlast other edits."""
    from mutmut.mutation.diff_apply import get_diff_for_mutant

    module, function = re.fullmatch(r".*\.(\w+)\.x[_ǁ](.+)__mutmut_\d+", name).groups()
    changes = get_diff_for_mutant(name).splitlines()[2:]
    new, old = ([line[1:].strip() for line in changes if line[0] == sign] for sign in "+-")
    change = " ".join(new) if new else "without " + " ".join(old)
    return f"{module}.{function.replace('ǁ', '.')}: {change}"


def equivalents():
    """The indented lines. Each of the others is the reason for those below it."""
    lines = Path(__file__).with_name("equivalent.txt").read_text("utf-8").splitlines()
    return Counter(line.strip() for line in lines if line.startswith(" "))


def run(processes):
    """Returns whether all mutants were caught, but for exactly those listed as equivalent."""
    shutil.rmtree("mutants", ignore_errors=True)  # no verdict is kept from an earlier run
    subprocess.run(
        [MUTMUT, "run", f"--max-children={processes}"],
        env=os.environ | {"PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1"},  # they slow each start
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (MEMORY, MEMORY)),
        check=True,
    )
    return report()


def report():
    listed, counts = equivalents(), {part: Counter() for part in PARTS.values()}
    for name, status in results().items():
        if status not in CAUGHT:
            if listed[description := describe(name)]:
                listed[description] -= 1
                status = "equivalent"
            else:
                print(f"{status}: {name}\n    {description}")
        counts[next(part for start, part in PARTS.items() if name.startswith(start))][status] += 1
    for description in +listed:
        print(f"listed as equivalent, but no survivor: {description}")
    for part, count in counts.items():
        print(f"{part}: {count.total()} mutants;", *(f"{n} {s}" for s, n in count.most_common()))
    return not +listed and all({*count} <= {*CAUGHT, "equivalent"} for count in counts.values())
