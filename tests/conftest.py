import gc
import os
import signal
import sys
from collections import Counter, namedtuple

import pytest
from hypothesis import HealthCheck, Phase, settings

from gbp2w.cli import main

COMMON = {"deadline": None, "database": None, "suppress_health_check": list(HealthCheck)}
settings.register_profile("quick", max_examples=100, derandomize=True, **COMMON)
settings.register_profile("thorough", max_examples=300, derandomize=False, **COMMON)
# Against a mutant or a planted fault, a test fails many times over, and nobody reads its example.
UNSHRUNK = {"phases": [Phase.explicit, Phase.generate], "report_multiple_bugs": False}
settings.register_profile("faults", settings.get_profile("quick"), **UNSHRUNK)
settings.register_profile("mutants", settings.get_profile("faults"), max_examples=10)
settings.load_profile("mutants" if "MUTANT_UNDER_TEST" in os.environ else "quick")


def pytest_addoption(parser):
    parser.addoption("--examples", type=int, help="The number of examples of a usual property.")


@pytest.hookimpl(trylast=True)  # Hypothesis loads the profile that the command line names first.
def pytest_configure(config):
    if count := config.getoption("examples"):
        settings.register_profile("counted", settings.default, max_examples=count)
        settings.load_profile("counted")


# A shell starts its background jobs with Ctrl-C ignored, and some tests press it.
signal.signal(signal.SIGINT, signal.default_int_handler)

Result = namedtuple("Result", "status out err")


@pytest.fixture
def cli(capsys, monkeypatch):
    """Runs a command in this process, through the same entry as the installed script."""

    def run(*arguments):
        monkeypatch.setattr(sys, "argv", ["gbp2w", *map(str, arguments)])
        for setting in ("set_threshold", "freeze"):
            monkeypatch.setattr(gc, setting, lambda *_: None)
        monkeypatch.delattr(signal, "SIGPIPE", raising=False)
        with pytest.raises(SystemExit) as stop:
            main()
        return Result(stop.value.code, *capsys.readouterr())

    return run


@pytest.fixture
def file(tmp_path):
    def write(content, name="jobs.csv"):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return write


def pytest_terminal_summary(terminalreporter):
    """Add up what tests have counted with `record_property`."""
    totals = Counter()
    for report in terminalreporter.stats.get("passed", []):
        totals.update(dict(report.user_properties))
    for name, count in sorted(totals.items()):
        terminalreporter.write_line(f"{count:>10,}  {name}")
