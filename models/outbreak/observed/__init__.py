"""Day 0 of the model, inferred from reported cases and deaths."""
