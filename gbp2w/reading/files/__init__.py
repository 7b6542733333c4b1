"""Opens, unpacks and decodes a file, and tells its format."""
