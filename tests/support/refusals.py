"""A test names the one error that it expects, so that no check can cover for another."""

from contextlib import contextmanager

import pytest


@contextmanager
def refused(kind, message):
    with pytest.raises(kind) as caught:
        yield
    assert (caught.type, str(caught.value)) == (kind, message)


def passes(kind, check, *arguments):
    """Does the check pass? If not, it must be with this kind of error."""
    try:
        check(*arguments)
    except kind:
        return False
    return True
