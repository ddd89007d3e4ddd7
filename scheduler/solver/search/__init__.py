"""The compiled search for good deadlines. Importing its modules loads numba."""
