"""Every other call that we make or answer, and the voice traffic that follows it."""
