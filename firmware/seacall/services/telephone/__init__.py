"""Automatic telephone calls through a coast station (M.1082)."""
