"""Writes an instance and its heads as files."""
