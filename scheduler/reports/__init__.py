"""Tables, charts and files made from a checked plan."""
