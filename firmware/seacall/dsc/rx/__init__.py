"""The DSC receiver: audio in, a reception out. docs/developer/receiver.md explains its stages."""
