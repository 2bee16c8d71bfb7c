"""The long versions of the reliability tests. Run one with `python -m tests.soak.NAME`."""
