"""Gives the same two files to the checker in Lean and to the one in Python."""

import json
import subprocess

import gbp2w
from gbp2w.write.plain import plain_rows, write_plain
from tests.support.runs import ROOT

PACKAGE = ROOT / "proofs_checks/lean"
ACCEPTED, REJECTED, BAD_INPUT = 0, 1, 2


def run(*command):
    return subprocess.run(command, cwd=PACKAGE, capture_output=True, encoding="utf-8")


def lake(*arguments):
    result = run("lake", *arguments)
    assert result.returncode == 0, result.stdout + result.stderr
    return result.stdout


class Checkers:
    def __init__(self, program, folder):
        self._program, self._csv, self._json = program, folder / "plain.csv", folder / "answer.json"

    def load(self, instance):
        with self._csv.open("w", encoding="utf-8", newline="") as file:
            write_plain(plain_rows(instance), len(instance), file)
        self._instance = gbp2w.read(self._csv)

    def python(self, document):
        """The exit status of `verify`."""
        self._json.write_text(json.dumps(document))
        try:
            return ACCEPTED if gbp2w.verify(self._instance, self._json) else REJECTED
        except gbp2w.InputError:
            return BAD_INPUT

    def agreed(self, document):
        """The exit status of both. Lean may reject what is bad input to Python."""
        status = self.python(document)
        lean = run(self._program, self._csv, self._json)
        allowed = {status, REJECTED} if status == BAD_INPUT else {status}
        assert lean.returncode in allowed, (document, lean.stdout, lean.stderr)
        return lean.returncode
