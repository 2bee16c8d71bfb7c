"""The ship's position and the time, whatever their source."""
