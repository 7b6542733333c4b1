"""Asks whether an instance is what its source meant. It warns or refuses, and changes no data."""
