"""The public functions. Each imports only what it needs: `verify` never loads the solver."""
