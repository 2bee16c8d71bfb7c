"""A simulated ship: the firmware on a simulated board, with a GPS."""
