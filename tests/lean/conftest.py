"""Builds the checker in Lean. `.ci/run` installs Lean, and requires it."""

import os
import shutil
import sqlite3
from contextlib import closing

import pytest

from tests.lean.checkers import PACKAGE, Checkers, lake


@pytest.fixture(scope="session")
def program():
    if shutil.which("lake") is None:
        if os.environ.get("GBP2W_REQUIRE_LEAN"):
            pytest.fail("GBP2W_REQUIRE_LEAN is set, but lake is not on PATH")
        pytest.skip("Lean is not installed: lake is not on PATH")
    (PACKAGE / ".lake").mkdir(exist_ok=True)
    # Parallel workers must not build at once, and SQLite's lock works on every system.
    with closing(sqlite3.connect(PACKAGE / ".lake/tests.lock", timeout=1800)) as lock:
        lock.execute("BEGIN EXCLUSIVE")
        lake("build")
    return PACKAGE / ".lake/build/bin/gbp2w-check"


@pytest.fixture(scope="module")
def checkers(program, tmp_path_factory):
    return Checkers(program, tmp_path_factory.mktemp("checkers"))
