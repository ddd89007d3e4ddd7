"""Ways to make a plan without searching."""
