"""The command as a client of the HTTP API."""
