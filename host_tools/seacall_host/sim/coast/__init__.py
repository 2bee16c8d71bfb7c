"""A simulated coast station, with its telephone and telex services."""
