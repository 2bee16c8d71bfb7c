"""Mode A of M.625: two stations take turns, and repeat what was not received."""
