"""The tests, the benchmarks and the soaks, and the kit that they share."""
