"""Start the service's components, alone or under a supervisor."""
