"""The settings, in flash."""

from seacall.board import Files
from seacall.store.records import Slot
from seacall.store.settings import Settings

_NAME = "settings"


def save_settings(files: Files, settings: Settings) -> None:
    Slot(files, _NAME).save(settings.values())


def load_settings(files: Files) -> Settings:
    """Return the stored settings, or the defaults for a new unit. Damage raises ValueError."""
    slot = Slot(files, _NAME)
    values = slot.load()
    if values is None and slot.is_damaged():
        raise ValueError("both copies of the settings are damaged")
    return Settings(**(values or {}))


def repair_settings(files: Files) -> bool:
    """Restore a damaged copy from the other, and tell whether there was one."""
    return Slot(files, _NAME).repair()


def change_settings(files: Files, settings: Settings, **changes: object) -> bool:
    """Store `changes`, and then apply them to `settings`. Only a few take effect at once.

    Return False if the stored settings cannot be read. The changes then last until a restart.
    """
    if "mmsi" in changes:  # the button needs it, even if the flash will not take it
        settings.mmsi = str(changes["mmsi"])
    try:
        values = load_settings(files).values()
    except ValueError:
        # What a later release wrote is left alone, but a ship must be able to type its MMSI.
        values = None
    if values is not None:
        save_settings(files, Settings(**dict(values, **changes)))
    for name, value in changes.items():
        setattr(settings, name, value)
    return values is not None
