"""Formats made for graphs. Each module has a function `read`."""
