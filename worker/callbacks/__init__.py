"""Tell a job's subscriber what became of it."""
