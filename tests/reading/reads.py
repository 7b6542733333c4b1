"""Short ways to ask what was read."""

import gbp2w


def weights(instance):
    return [row[-1] for row in instance.rows()]


def rows_without_warning(path, **options):
    instance = gbp2w.read(path, **options)
    assert not instance.origin.warnings
    return list(instance.rows())
