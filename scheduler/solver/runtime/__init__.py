"""What a solve runs on: its clock, the worker process and the compiled kernels."""
