"""The order book, which has the most ways of being exported."""
