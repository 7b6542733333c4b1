"""The story in words and tables, scene by scene."""
