"""The screens. The panel shows the first one that is active."""
