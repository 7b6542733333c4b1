"""The theorems rest on Lean's own axioms, and are about the code that runs."""

import re

from tests.lean.checkers import PACKAGE, lake
from tests.support.runs import ROOT

THEOREMS = (PACKAGE / "Checker/Soundness.lean").read_text(encoding="utf-8")
LEANS_OWN = {"propext", "Classical.choice", "Quot.sound"}
UNPROVED = r"\b(sorry|axiom|native_decide|implemented_by|extern|csimp|unsafe|opaque|partial)\b"


def test_the_theorems_use_only_leans_own_axioms(program, tmp_path):
    names = re.findall(r"^theorem (\w+)", THEOREMS, re.MULTILINE)
    script = tmp_path / "Axioms.lean"
    script.write_text("import Checker.Soundness\n" + "".join(f"#print axioms {n}\n" for n in names))
    print(printed := lake("env", "lean", script))
    used = dict(re.findall(r"'(\w+)' depends on axioms: \[(.*?)\]", printed, re.DOTALL))
    assert {"soundness", "fail_is_right", "guarantee_holds"} <= set(used) == set(names)
    for name, axioms in used.items():
        assert set(re.split(r",\s+", axioms)) <= LEANS_OWN, name


def test_no_unproved_code_stands_in_for_what_is_proved():
    found = [
        (path.name, word)
        for path in [PACKAGE / "Main.lean", *(PACKAGE / "Checker").rglob("*.lean")]
        for word in re.findall(UNPROVED, path.read_text(encoding="utf-8"))
    ]
    assert found == [("Text.lean", "partial")]  # the JSON parser


def test_the_manual_quotes_the_theorem_as_it_is_proved():
    page = (ROOT / "docs/lean.md").read_text(encoding="utf-8")
    (shown,) = re.findall(r"```lean\n(.*?)\n```", page, re.DOTALL)
    assert f"{shown} := by" in THEOREMS
    assert all(f"`{name}`" in page for name in re.findall(r"\ntheorem (\w+)", THEOREMS)[1:])
