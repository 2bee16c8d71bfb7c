"""Faults at each moment of a distress call, and an operator who obeys the screen."""
