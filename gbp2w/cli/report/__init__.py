"""Words answers for people."""
