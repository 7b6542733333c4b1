"""Handles the process: its exit status, signals and streams."""
