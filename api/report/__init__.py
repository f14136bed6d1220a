"""A result as one page to hand on: it needs no network and no script, and it prints on A4."""
