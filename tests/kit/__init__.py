"""What the tests share. The firmware's tests also import it on MicroPython."""
