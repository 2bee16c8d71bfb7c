"""The receiver's sensitivity, and its false and wrong calls."""
