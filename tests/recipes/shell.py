"""Pastes a recipe's blocks into a plain shell, as docs/recipes.md prints them."""

import os
import re
import shlex
import shutil
import subprocess
import sys

import pytest

from tests.support.runs import ROOT

needs_jq = pytest.mark.skipif(
    not all(map(shutil.which, ["sh", "jq"])) and "GBP2W_REQUIRE_JQ" not in os.environ,
    reason="the recipes need sh and jq",
)
SECTIONS = (ROOT / "docs/recipes.md").read_text(encoding="utf-8").split("\n## ")


class Recipe:
    def __init__(self, title, folder, tools, **variables):
        """`tools` gives each command of the cluster the words that are run in its place."""
        (section,) = (text for text in SECTIONS if text.startswith(title))
        self.blocks, self.folder = re.findall(r"```sh\n(.*?)```", section, re.DOTALL), folder
        (folder / "bin").mkdir()
        commands = {"gbp2w": [sys.executable, "-m", "gbp2w"], **tools}
        for name, words in commands.items():
            (folder / "bin" / name).write_text(
                f'#!/bin/sh\nexec {shlex.join(map(str, words))} "$@"\n'
            )
            (folder / "bin" / name).chmod(0o755)
        path = f"{folder / 'bin'}{os.pathsep}{os.environ['PATH']}"
        self._environment = {**os.environ, "PATH": path, "PYTHONPATH": str(ROOT), **variables}

    def paste(self, *blocks):
        script = "".join(self.blocks[at] for at in blocks)
        return subprocess.run(
            ["sh", "-c", script],
            cwd=self.folder,
            env=self._environment,
            capture_output=True,
            text=True,
        )

    def plan(self):
        return self.paste(0, 1)

    def carry_out(self):
        return self.paste(0, 2)
