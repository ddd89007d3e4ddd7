"""Taking a fresh export into the order book: which row is which known line, and what has been delivered."""
