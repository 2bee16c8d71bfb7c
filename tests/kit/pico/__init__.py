"""The emulated Pico, and models of its hardware."""
