"""Recordings, generated audio and the paths that spoil it."""
