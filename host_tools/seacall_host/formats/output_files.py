"""Files that are written whole or not at all, and errors that name them."""

import os
import secrets
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from seacall_host.errors import writing


@contextmanager
def whole_file(path: str | Path) -> Iterator[BinaryIO]:
    """Yield a temporary file that replaces `path` on success, and is removed on an error."""
    # Only a regular file can be replaced: a device or a named pipe is written as it is.
    in_place = os.path.exists(path) and not os.path.isfile(path)
    target = Path(os.path.realpath(path))
    draft = target.parent / f".seacall-{secrets.token_hex(4)}.part"
    with writing(path):
        file = open(path if in_place else draft, "wb")  # noqa: SIM115
    try:
        if not in_place:
            with suppress(OSError):  # the file may be new, and FAT has no modes
                shutil.copymode(target, draft)
        yield file
        with writing(path):
            file.flush()
            if not in_place:
                os.fsync(file.fileno())
                file.close()
                draft.replace(target)
    finally:
        with suppress(OSError):  # after a failed write, closing tries that write again
            file.close()
        if not in_place:
            draft.unlink(missing_ok=True)


def write_whole(path: str | Path, data: bytes) -> None:
    with whole_file(path) as file, writing(path):
        file.write(data)
