"""Interprets single cells: names, lists of machines, weights and units."""
