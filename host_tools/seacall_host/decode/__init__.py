"""The firmware's receivers over a recording whose band, centre and polarity are not known."""
