"""Decoding a recording with the firmware's receivers, finding its band, centre and polarity."""
