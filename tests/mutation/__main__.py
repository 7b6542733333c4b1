"""python -m tests.mutation: damage the checks and the algorithm, and see the tests notice."""

import argparse
import os
import sys

from tests.mutation import faults, mutants

parser = argparse.ArgumentParser(prog="python -m tests.mutation", description=__doc__)
parser.add_argument("part", nargs="?", choices=["mutants", "faults"], help="only this")
parser.add_argument("words", nargs="*", help="only the faults that have these in their names")
parser.add_argument("--processes", type=int, default=os.cpu_count())
given = parser.parse_args()

os.chdir(faults.ROOT)
passed = []
if given.part != "faults":
    passed.append(mutants.run(given.processes))
if given.part != "mutants":
    passed.append(faults.run(given.processes, given.words))
sys.exit(not all(passed))
