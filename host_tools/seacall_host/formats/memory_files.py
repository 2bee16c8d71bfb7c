"""A store that is kept in memory, for a simulated board and for checking records."""

from seacall.board import Files


class MemoryFiles(Files):
    def __init__(self) -> None:
        self._files: dict[str, bytearray] = {}

    def read(self, name: str, start: int = 0, size: int = -1) -> bytes:
        return bytes(self._files.get(name, b"")[start : None if size < 0 else start + size])

    def write(self, name: str, data: bytes) -> None:
        self._files[name] = bytearray(data)

    def append(self, name: str, data: bytes) -> None:
        self._files.setdefault(name, bytearray()).extend(data)
