"""The five public functions, each in a file of its own, which is imported at its first use."""
