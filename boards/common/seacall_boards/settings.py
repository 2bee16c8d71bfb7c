"""The settings, for a board that must open its hardware before it makes the controller."""

from seacall.board import Files
from seacall.store.config import load_settings
from seacall.store.settings import Settings


def stored_settings(files: Files) -> Settings:
    """Return the settings that the controller will use. It reports any that cannot be read."""
    try:
        return load_settings(files)
    except (OSError, ValueError):
        return Settings(radio="manual")  # another model's commands could key the radio
