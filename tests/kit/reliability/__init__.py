"""Fuzzing, power cuts, long watches and large inputs."""
