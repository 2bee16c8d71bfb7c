"""Kernels, baseband and the modulator: signal processing that knows no protocol."""
