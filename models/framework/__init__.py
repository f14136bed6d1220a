"""What every science builds on: inputs, results, charts, processes and compiled kernels."""
