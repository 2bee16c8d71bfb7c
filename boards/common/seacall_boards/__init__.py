"""What the boards share. It runs on MicroPython and CPython, and imports no hardware module."""
