"""The Linux board's test bench, and models of its hardware."""
