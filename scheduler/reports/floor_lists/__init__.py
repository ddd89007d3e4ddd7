"""The lists for the shop floor: on paper, and as files that come back filled in."""
