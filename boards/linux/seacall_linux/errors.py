"""The error that ends the board's start without a traceback."""


class SetupError(Exception):
    """Something that the user can put right. The message is one line that names the cause."""
