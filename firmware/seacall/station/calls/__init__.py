"""The calls that we make or answer, other than our own alert, and the voice traffic after them."""
