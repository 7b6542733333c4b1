"""Searches that end at the optimum, given time."""
