"""Counts the lines of gbp2w that Python runs. A loop over rows shows in it, and no clock does."""

import os
import sys

import gbp2w

PACKAGE = os.path.dirname(gbp2w.__file__) + os.sep


def lines_run(action):
    """In this thread. A first call also counts late imports, so run `action` once beforehand."""
    lines = 0

    def count(frame, event, _):
        nonlocal lines
        lines += event == "line"
        return count

    def enter(frame, event, _):
        return count if frame.f_code.co_filename.startswith(PACKAGE) else None

    earlier = sys.gettrace()
    sys.settrace(enter)
    try:
        action()
    finally:
        sys.settrace(earlier)
    return lines
