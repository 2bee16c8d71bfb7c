"""The store of a controller that runs on this computer: settings and logs in one directory."""

import contextlib
import fcntl
import os
from collections.abc import Iterator
from pathlib import Path

from platformdirs.unix import Unix

from seacall.board import Files
from seacall_host.errors import InputError, writing
from seacall_host.formats.output_files import whole_file


def default() -> Path:
    """Return the directory that systemd gives the service, or else the user's own."""
    if service := os.environ.get("STATE_DIRECTORY"):
        return Path(service.split(":")[0])
    return Unix("seacall").user_state_path  # on macOS too, where earlier releases kept it


class DirectoryFiles(Files):
    """What is written is on the disk when the call returns. The directory is made if need be."""

    def __init__(self, path: Path | str) -> None:
        self.path = Path(path)
        try:
            self.path.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise InputError(f"cannot make the store {self.path}: {error.strerror}") from error

    @contextlib.contextmanager
    def locked(self) -> Iterator[None]:
        """Keep every other seacall out. The lock ends with the process, however that ends."""
        with self._directory() as directory:
            try:
                fcntl.flock(directory, fcntl.LOCK_EX | fcntl.LOCK_NB)
            except BlockingIOError:
                raise InputError(f"another seacall is using {self.path}: stop it first") from None
            yield

    def read(self, name: str, start: int = 0, size: int = -1) -> bytes:
        try:
            with (self.path / name).open("rb") as file:
                file.seek(start)
                return file.read(size)
        except FileNotFoundError:
            return b""

    def write(self, name: str, data: bytes) -> None:
        self._put(name, "wb", data)

    def append(self, name: str, data: bytes) -> None:
        self._put(name, "ab", data)

    def replace(self, name: str, data: bytes) -> None:
        """Like `write`, but a failure leaves the file as it was."""
        with whole_file(self.path / name) as file, writing(self.path / name):
            self._give_to_owner(file.fileno())
            file.write(data)
        self._sync_directory()

    def _put(self, name: str, mode: str, data: bytes) -> None:
        is_new = not (self.path / name).exists()
        with writing(self.path / name), (self.path / name).open(mode) as file:
            if is_new:
                self._give_to_owner(file.fileno())
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        if is_new:
            self._sync_directory()

    def _give_to_owner(self, descriptor: int) -> None:
        if os.geteuid() == 0:  # after `sudo`, the service must still own its store
            owner = self.path.stat()
            os.fchown(descriptor, owner.st_uid, owner.st_gid)

    def _sync_directory(self) -> None:
        with writing(self.path), self._directory() as directory:
            os.fsync(directory)

    @contextlib.contextmanager
    def _directory(self) -> Iterator[int]:
        descriptor = os.open(self.path, os.O_RDONLY | os.O_DIRECTORY)
        try:
            yield descriptor
        finally:
            os.close(descriptor)
