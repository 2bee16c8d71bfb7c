"""Random voyages, and the safety properties that judge them."""
