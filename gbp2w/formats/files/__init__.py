"""From a file to its text: opening, unpacking, decoding, and telling the format."""
