"""Sound files, sound cards and generated audio."""
