"""NAVTEX reception, with its log and its filters."""
