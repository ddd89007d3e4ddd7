"""Shaftplan side by side with other solvers: `python -m benchmarks.solvers --help`."""
