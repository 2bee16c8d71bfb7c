"""The DSC receiver: audio in, a reception out. docs/receiver.md explains its stages."""
