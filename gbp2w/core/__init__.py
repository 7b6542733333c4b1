"""What every other part builds on: exact numbers, integer arrays, `Problem` and `Bound`."""
