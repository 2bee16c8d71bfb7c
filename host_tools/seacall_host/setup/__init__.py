"""Setting a unit up by a dialogue or from a file, and backing it up and restoring it."""
