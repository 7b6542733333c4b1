"""The theorems rest on Lean's own axioms, and are about the code that runs."""

import re

from tests.lean.checkers import PACKAGE, lake
from tests.support.runs import ROOT

FILES = sorted((PACKAGE / "Checker").rglob("*.lean"))
RESULTS = [
    "Soundness",
    "Algorithm/Theorem5",
    "Trace/Soundness",
    "Moves/Soundness",
    "Limits/Soundness",
]
LEANS_OWN = {"propext", "Classical.choice", "Quot.sound"}
UNPROVED = r"\b(sorry|axiom|native_decide|implemented_by|extern|csimp|unsafe|opaque|partial)\b"


def text_of(*paths):
    return "".join(path.read_text(encoding="utf-8") for path in paths)


def declared_in(*paths):
    return set(re.findall(r"^(?:theorem|def|structure) (?:[\w.]+\.)?(\w+)", text_of(*paths), re.M))


def main_theorems():
    """The theorems of the files of results. A dotted name is a step on the way to one."""
    text = text_of(*(PACKAGE / f"Checker/{name}.lean" for name in RESULTS))
    return set(re.findall(r"^theorem (\w+) ", text, re.MULTILINE))


def test_the_theorems_use_only_leans_own_axioms(program):
    print(printed := lake("env", "lean", "Axioms.lean"))
    used = dict(re.findall(r"'([\w.]+)' depends on axioms: \[(.*?)\]", printed, re.DOTALL))
    assert {"soundness", "theorem5", "trace_is_a_run", "moves_are_right"} <= main_theorems()
    assert main_theorems() <= set(used)
    for name, axioms in used.items():
        assert set(re.split(r",\s+", axioms)) <= LEANS_OWN, name
    assert "nothing rests on more than" in printed


def test_the_audit_of_axioms_reaches_every_proof():
    reached = [PACKAGE / "Axioms.lean"]
    for path in reached:  # the list grows as imports are found
        for module in re.findall(r"^import (Checker\S+)", text_of(path), re.MULTILINE):
            if (imported := PACKAGE / f"{module.replace('.', '/')}.lean") not in reached:
                reached.append(imported)
    assert {path.parent.name for path in FILES if path not in reached} == {"Read"}


def test_no_unproved_code_stands_in_for_what_is_proved():
    found = [
        (path.name, word)
        for path in [PACKAGE / "Main.lean", *FILES]
        for word in re.findall(UNPROVED, text_of(path))
    ]
    assert found == [("Text.lean", "partial")]  # the JSON parser


def test_the_manual_quotes_the_theorem_as_it_is_proved():
    page = text_of(ROOT / "docs/lean.md")
    quoted = re.findall(r"```lean\n(.*?)\n```", page, re.DOTALL)
    assert len(quoted) == len(RESULTS)
    for statement in quoted:
        assert f"{statement} :=" in text_of(*FILES)
    assert {name for name in main_theorems() if f"`{name}`" not in page} == set()


def test_the_manual_names_each_lemma_beside_its_file():
    rows = re.findall(r"\| `(\w+\.lean)` \| (`.*`) \|\n", text_of(ROOT / "docs/lean.md"))
    assert {"Lemma1.lean", "Rotation.lean"} <= dict(rows).keys()
    for file, names in rows:
        declared = declared_in(PACKAGE / "Checker/Algorithm" / file)
        assert set(re.findall(r"`(\w+)`", names)) <= declared, file


def test_the_proof_in_words_cites_theorems_that_exist():
    cited = set(re.findall(r"`(?:\w+\.)?(\w+)`", text_of(ROOT / "docs/proof.md")))
    assert "theorem5" in cited
    assert cited <= declared_in(*FILES)
