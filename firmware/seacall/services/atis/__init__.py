"""ATIS (M.1159), which identifies each transmission on inland waters."""
