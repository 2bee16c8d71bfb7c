"""Flash in memory, whose power can be cut after any byte."""

from seacall.board import Files


class PowerCut(BaseException):
    pass


class MemoryFiles(Files):
    def __init__(self, contents=None):
        self.contents = dict(contents or {})
        self.bytes_until_cut = None
        self.full = False
        self.writes = 0

    def read(self, name, start=0, size=-1):
        data = self.contents.get(name, b"")
        return data[start:] if size < 0 else data[start : start + size]

    def write(self, name, data):
        self._store(name, b"", data)

    def append(self, name, data):
        self._store(name, self.read(name), data)

    def _store(self, name, kept, data):
        if self.full:
            raise OSError(28)
        self.writes += 1
        room = len(data) if self.bytes_until_cut is None else self.bytes_until_cut
        self.contents[name] = kept + data[:room]
        if room < len(data):
            self.bytes_until_cut = None
            raise PowerCut
        if self.bytes_until_cut is not None:
            self.bytes_until_cut -= len(data)
