"""Checks on the algorithm's steps while it runs. An answer can be trusted without them."""
