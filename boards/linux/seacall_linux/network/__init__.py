"""The boat's network: positions come in, and received calls go out. Nothing else comes in."""
