"""Keeps a new plan close to the released one, at no higher penalty."""
