"""A screen of text as the dots of a display."""
