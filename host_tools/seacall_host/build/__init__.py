"""Building the Pico's image from MicroPython's source and the firmware."""
