"""Solutions written as files."""
