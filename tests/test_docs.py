"""The manual's commands and examples run, and print what it shows."""

import doctest
import re
import shlex
import shutil

import pytest
import typer

import gbp2w
from gbp2w.cli.app import make_app
from tests.support.runs import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", page.read_text(encoding="utf-8"), re.DOTALL)


@pytest.fixture
def beside_the_examples(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize("page", [p for p in PAGES if blocks(p, "console")], ids=lambda p: p.name)
def test_transcripts(page, cli, beside_the_examples):
    for entry in re.split(r"^\$ ", "".join(blocks(page, "console")), flags=re.MULTILINE)[1:]:
        command, _, shown = entry.partition("\n")
        result = cli(*shlex.split(command, comments=True)[1:])
        stated = re.search(r"# exit status (\d)", command)
        assert result.status == (int(stated[1]) if stated else 0), command
        printed = result.err + result.out
        assert doctest.OutputChecker().check_output(shown, printed, doctest.ELLIPSIS), printed


@pytest.mark.parametrize("page", [p for p in PAGES if blocks(p, "pycon")], ids=lambda p: p.name)
def test_python_examples(page, beside_the_examples):
    examples = doctest.DocTestParser().get_doctest(
        "".join(blocks(page, "pycon")), {}, page.name, None, 0
    )
    assert doctest.DocTestRunner().run(examples).failed == 0


def test_the_packages_own_example():
    assert doctest.testmod(gbp2w).failed == 0


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_and_named_functions_exist(page):
    text = page.read_text(encoding="utf-8")
    for target in re.findall(r"\]\((?!https?:)([^)#]+)", text):
        assert (page.parent / target).exists(), target
    source = "".join(path.read_text(encoding="utf-8") for path in (ROOT / "tests").rglob("*.py"))
    for name in re.findall(r"`(test_\w+)`", text):
        assert f"def {name}(" in source
    for module, name in re.findall(r"`(\w+)\.py:(\w+)`", text):
        files = [
            path
            for top in ("gbp2w", "proofs_checks")
            for path in (ROOT / top).rglob(f"{module}.py")
        ]
        assert any(
            re.search(rf"(def|class) {name}\b", f.read_text(encoding="utf-8")) for f in files
        ), name


def test_each_report_names_a_check_that_exists_and_that_the_audit_calls():
    audit = (ROOT / "gbp2w/run/audit.py").read_text(encoding="utf-8")
    steps = "".join(p.read_text(encoding="utf-8") for p in (ROOT / "gbp2w/algorithm").rglob("*.py"))
    named = re.findall(r"\b(\w+)\.(\w+)", " ".join(re.findall(r"report\(.*  # (.*)", steps)))
    assert len(named) > 10
    for module, name in named:
        (path,) = (ROOT / "proofs_checks").rglob(f"{module}.py")
        source = path.read_text(encoding="utf-8")
        assert re.search(rf"(def|class) {name}\b", source)
        assert f"{name}(" in audit


def test_every_option_is_in_the_manual():
    manual = (ROOT / "docs/usage.md").read_text() + (ROOT / "docs/formats.md").read_text(
        encoding="utf-8"
    )
    for command in typer.main.get_command(make_app()).commands.values():
        options = [
            name for parameter in command.params for name in parameter.opts if name[0] == "-"
        ]
        assert [name for name in options if name not in manual] == []


def test_ci_runs_the_readmes_test_command():
    (command,) = (
        line for block in blocks(PAGES[0], "sh") for line in block.splitlines() if "pytest" in line
    )
    assert (ROOT / ".ci/run").read_text().endswith(f"\n{command}\n")


def test_the_readme_shows_its_example_as_it_is_and_the_citation_has_the_version():
    assert blocks(PAGES[0], "csv") == [(ROOT / "examples/jobs.csv").read_text()]
    assert f"\nversion: {gbp2w.__version__}\n" in (ROOT / "CITATION.cff").read_text()


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_to_headings_that_exist(page):
    for target, anchor in re.findall(
        r"\]\(([\w./-]*)#([\w-]+)\)", page.read_text(encoding="utf-8")
    ):
        text = (page.parent / target if target else page).read_text(encoding="utf-8")
        headings = (re.sub(r"[^\w -]", "", h).lower() for h in re.findall(r"^#+ (.*)", text, re.M))
        assert anchor in [heading.replace(" ", "-") for heading in headings], f"{target}#{anchor}"


def test_each_table_in_the_manual_is_read_by_the_options_above_it(cli, file):
    text = (ROOT / "docs/tables.md").read_text(encoding="utf-8")
    examples = re.findall(r"`(--[^`]+)`[^`]*\n\n```(?:csv|text)\n(.*?)```", text, re.DOTALL)
    assert len(examples) == 4
    for options, table in examples:
        assert cli("solve", file(table, "jobs.txt"), *options.split()).status == 0, options
