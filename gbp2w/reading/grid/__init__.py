"""Splits text, sheets, frames and records into the rows and columns of a `Grid`."""
