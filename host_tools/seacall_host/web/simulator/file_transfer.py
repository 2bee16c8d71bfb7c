"""What the simulator takes and gives as whole files: recordings, scenarios and the debrief."""

import asyncio
import io
import re
import secrets
import shutil
import zipfile
from pathlib import Path, PurePosixPath

from aiohttp import web

from seacall_host.errors import InputError
from seacall_host.formats.output_files import write_whole
from seacall_host.formats.text_files import MAX_BYTES, decode_text
from seacall_host.formats.toml_text import parse
from seacall_host.sim import scenario_file
from seacall_host.sim.scenario import Play
from seacall_host.sim.step_files import StepFiles
from seacall_host.web.simulator import debrief, printing
from seacall_host.web.simulator.backend import Simulator
from seacall_host.web.simulator.session import SimulatorSession

MOST_RECORDING_BYTES = 50_000_000
MOST_RECORDINGS = 20  # in one run


class FileTransfer:
    """Recordings are kept in `folder`, under names of our own making."""

    def __init__(self, simulator: Simulator, folder: Path) -> None:
        self._simulator = simulator
        self._access = simulator.access
        self._folder = folder

    def routes(self) -> list[web.RouteDef]:
        return [
            web.get("/debrief", self._debrief),
            web.get("/handout", self._handout),
            web.get("/scenario", self._save),
            web.post("/scenario", self._load),
            web.post("/recording", self._play),
        ]

    async def _debrief(self, request: web.Request) -> web.Response:
        only = self._access.role(request).station or request.query.get("station")
        page = debrief.render(self._simulator.session, only)
        return web.Response(text=page, content_type="text/html")

    async def _handout(self, request: web.Request) -> web.Response:
        self._access.require_instructor(request)
        simulator, origin = self._simulator, request.url.origin()
        links = {name: f"{origin}{simulator.link(name)}" for name in simulator.names()}
        return web.Response(text=printing.handout(links), content_type="text/html")

    async def _save(self, request: web.Request) -> web.Response:
        self._access.require_instructor(request)
        session = self._simulator.session
        name, data = "run.toml", session.as_toml().encode()
        if session.recordings:
            name, data = "run.zip", await asyncio.to_thread(_zip, data, list(session.recordings))
        disposition = {"Content-Disposition": f'attachment; filename="{name}"'}
        return web.Response(body=data, headers=disposition)

    async def _load(self, request: web.Request) -> web.Response:
        self._access.require_instructor(request)
        text = decode_text(await _body(request, MAX_BYTES, "a scenario"))
        document = await asyncio.to_thread(parse, text, "the scenario")
        self._simulator.start(SimulatorSession(document, "the scenario"))
        return web.Response()

    async def _play(self, request: web.Request) -> web.Response:
        self._access.require_instructor(request)
        data = await _body(request, MOST_RECORDING_BYTES, "a recording")
        session = self._simulator.session
        if len(session.recordings) >= MOST_RECORDINGS:
            raise InputError(f"a run takes at most {MOST_RECORDINGS} recordings")
        self._discard_all_but(session.recordings)
        given = request.query.get("name", "the recording")
        if given.lower().endswith(".zip"):
            raise InputError(f"to replay {given}, unpack it and run `seacall sim run.toml`")
        path = self._folder / secrets.token_hex(8) / _plain_name(given, len(session.recordings))
        try:
            path.parent.mkdir()
            write_whole(path, data)
        except OSError as error:
            raise InputError(f"cannot keep {given} in {self._folder}: {error.strerror}") from None
        where = {key: request.query[key] for key in ("khz", "channel") if key in request.query}
        values = {"play": path.name} | (where or self._simulator.watched())
        try:
            step = await asyncio.to_thread(
                scenario_file.read_step,
                values | {"at": 0},
                "not played",
                {},
                StepFiles(path.parent),
            )
        except InputError as error:
            raise InputError(str(error).replace(str(path), given)) from None
        assert isinstance(step.action, Play)
        if session is not self._simulator.session or not path.exists():
            raise InputError("the run changed while the recording was read; drop it in again")
        session.play(values, step.action)
        return web.Response()

    def _discard_all_but(self, recordings: list[Path]) -> None:
        for folder in set(self._folder.iterdir()) - {path.parent for path in recordings}:
            shutil.rmtree(folder, ignore_errors=True)


async def _body(request: web.Request, most_bytes: int, what: str) -> bytes:
    try:
        return await request.clone(client_max_size=most_bytes + 1).read()
    except web.HTTPRequestEntityTooLarge:
        raise InputError(f"{what} may be at most {most_bytes // 1_000_000} MB") from None


def _plain_name(given: str, earlier: int) -> str:
    return f"{earlier + 1}-" + re.sub(r"[^A-Za-z0-9.]+", "-", PurePosixPath(given).name)[-60:]


def _zip(scenario: bytes, recordings: list[Path]) -> bytes:
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        archive.writestr("run.toml", scenario)
        for path in recordings:
            archive.write(path, path.name)
    return buffer.getvalue()
