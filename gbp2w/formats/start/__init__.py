"""Today's assignment, from a file or an object, laid on the rows of an instance."""
