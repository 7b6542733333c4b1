"""Reads `--start`."""

import os
from contextlib import suppress

from gbp2w.cli.commands.options import Source, shown_name, warn
from gbp2w.core.arrays import Ints
from gbp2w.formats.notes import Notes
from gbp2w.model.instance import Instance


def read_start(instance: Instance, source: Source, path: str) -> tuple[Ints, str]:
    """Each row's head today, and the summary's words on how they were read."""
    from gbp2w.formats.start.forms import start_from_file

    notes, own_options = Notes(), None
    with suppress(OSError):  # reading it will say what is wrong
        if os.path.samefile(path, source.path):
            own_options = source.read_options()
    start = start_from_file(instance, path, notes, own_options)
    warn(f"start: {warning}" for warning in notes.warnings)
    return start, f"{shown_name(path)} ({notes.attach(instance).origin.description})"
