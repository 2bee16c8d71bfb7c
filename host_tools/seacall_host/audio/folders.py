"""The recordings that a user names, singly or by their folder."""

import os
from collections.abc import Collection, Iterator, Sequence

from seacall_host.errors import InputError

SOUND_SUFFIXES = (
    *(".wav", ".wave", ".w64", ".rf64", ".flac", ".ogg", ".oga", ".opus", ".mp3"),
    *(".aif", ".aiff", ".au", ".caf", ".aac", ".m4a"),
)
RAW_SUFFIXES = (".raw", ".pcm", ".bin", ".dat", ".s16")


def recordings(paths: Sequence[str], suffixes: Collection[str]) -> list[str]:
    """Replace each folder by the files in and below it that have these suffixes, in name order."""
    found = []
    for path in paths:
        if not os.path.isdir(path):
            found.append(path)
        elif inside := sorted(_files(path, suffixes)):
            found += inside
        else:
            raise InputError(f"the folder {path} has no file that ends in {' '.join(suffixes)}")
    return found


def _files(folder: str, suffixes: Collection[str]) -> Iterator[str]:
    def refuse(error: OSError) -> None:
        raise InputError(f"cannot read {error.filename}: {error.strerror}")

    for parent, folders, names in os.walk(folder, onerror=refuse):
        # macOS leaves a hidden twin, with the same suffix, beside each file on a memory card.
        folders[:] = [name for name in folders if not name.startswith(".")]
        for name in names:
            path = os.path.join(parent, name)
            is_wanted = os.path.splitext(name)[1].lower() in suffixes and not name.startswith(".")
            if is_wanted and os.path.isfile(path):
                yield path
