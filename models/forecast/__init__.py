"""The next weeks' cases and deaths, from the counts so far."""
