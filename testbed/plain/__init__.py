"""Slow, literal solvers that share no code with `models`. Tests and benchmarks compare against them."""
