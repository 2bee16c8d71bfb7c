"""The panel, the console and the display: what every service shares."""
