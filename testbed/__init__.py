"""What the tests, the benchmarks and the tools share. It is no part of the product."""
