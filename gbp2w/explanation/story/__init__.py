"""What happened in a run, as plain data in the user's units: what `explain --json` prints."""
