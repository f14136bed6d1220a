"""What every component of the service starts from: the settings and the logs."""
