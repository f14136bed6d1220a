"""The command, and the supervisor of the embedded stack."""
