"""Reads the IQ of a software radio, and decodes every known frequency in it."""
