"""Formats made for graphs. Each file format has a module with a function `read`."""
