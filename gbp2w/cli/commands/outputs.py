"""Where an answer goes: its files, and then standard output."""

import sys
from collections.abc import Mapping
from pathlib import Path
from shutil import get_terminal_size

from gbp2w.cli.commands.options import Source, shown_name, warn
from gbp2w.cli.report.summary import as_lines, summary
from gbp2w.errors import InputError, printable
from gbp2w.model.instance import Instance
from gbp2w.model.solution import Solution
from gbp2w.run.settings import Settings
from gbp2w.write.output_file import descriptor_of, whole_file
from gbp2w.write.writers import JSON, SOLUTION_WRITERS, Writer, writer_for

STANDARD_OUTPUT = 1


class Outputs:
    """All that can be refused is refused before the search, so that no work is wasted."""

    def __init__(
        self, source: Source, output: Path | None, as_json: bool, settings: Settings | None = None
    ) -> None:
        self._settings = settings  # The summary of `solve` may suggest other options than these.
        self._source, self._as_json = source, as_json
        self._files: list[tuple[Path, Writer]] = []
        self.add(output, SOLUTION_WRITERS)

    def add(self, path: Path | None, writers: Mapping[str, Writer]) -> None:
        if path is not None:
            self._files.append((path, writer_for(path, writers)))

    def read_instance(self, *other_inputs: str | None) -> Instance:
        instance = self._source.read([path for path, _ in self._files], other_inputs)
        if self._as_json:
            JSON.check(instance)
        for path, writer in self._files:
            try:
                writer.check(instance)
            except InputError as error:
                raise InputError(f"{printable(path)}: cannot write it: {error}") from None
        return instance

    def write(self, solution: Solution, start_description: str = "") -> None:
        """Write the files first, so that a closed pipe loses nothing.

        One that fails stops no other.
        """
        failures = []
        for path, writer in self._files:
            try:
                _save(solution, path, writer)
            except InputError as error:
                failures.append(str(error))
        warn(solution.warnings)
        if self._as_json:
            JSON.write(solution, sys.stdout)
        if failures:
            raise InputError("; ".join(failures))
        if not self._as_json:
            stdout_is_an_output = any(
                descriptor_of(path) == STANDARD_OUTPUT for path, _ in self._files
            )
            read = [
                (
                    "read",
                    f"{shown_name(self._source.path)} ({solution.instance.origin.description})",
                )
            ]
            read += [("start", start_description)] if start_description else []
            rows = summary(solution, read, bool(self._files), self._settings)
            stream = sys.stderr if stdout_is_an_output else sys.stdout
            width = get_terminal_size().columns if stream.isatty() else None
            print(as_lines(rows, width), file=stream)
        sys.stdout.flush()


def _save(solution: Solution, path: Path, writer: Writer) -> None:
    if solution.status == "fail" and writer is not JSON:
        warn([f"a FAIL has no orientation, so {path} is not written; .json holds its proof"])
        return
    with whole_file(path) as file:
        writer.write(solution, file)
