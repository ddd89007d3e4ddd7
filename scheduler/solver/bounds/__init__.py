"""Lower bounds, and the proof that a plan is optimal."""
