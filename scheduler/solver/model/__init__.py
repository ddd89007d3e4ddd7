"""The problem as arrays: the instance, its costs and deadline options, and a plan in counts."""
