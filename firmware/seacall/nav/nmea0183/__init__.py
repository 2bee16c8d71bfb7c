"""NMEA 0183: fixes from a GPS, and received calls for a chart plotter."""
