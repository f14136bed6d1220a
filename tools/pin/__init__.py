"""Record what a release offers and stores, for `tests/compatibility/` to hold later code to."""
