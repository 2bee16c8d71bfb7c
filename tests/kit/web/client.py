"""A server of ours on loopback, and a client that speaks to it as the page does."""

import asyncio
import contextlib
import functools

import aiohttp

from seacall_host.web import server
from seacall_host.web.access import LOOPBACK
from seacall_host.web.simulator import launch
from seacall_host.web.simulator.backend import Simulator


def asynchronous(test):
    @functools.wraps(test)
    def run(*arguments, **named):
        asyncio.run(asyncio.wait_for(test(*arguments, **named), 120))

    return run


def client_of(origin):
    return aiohttp.ClientSession(origin, headers={"Origin": origin})


@contextlib.asynccontextmanager
async def served(folder, is_classroom=False):
    """Yield a simulator whose clock the test turns, and a client."""
    simulator = Simulator(is_classroom)
    with server.listen(LOOPBACK, 0) as listener:
        app = launch.make_app(simulator, folder)
        async with server.serving(app, listener), client_of(server.origin(listener)) as client:
            yield simulator, client


def at(path, link):
    """Return `path` with the key that is in `link`."""
    return path + link.rpartition("/")[2]


async def until(condition):
    while not condition():
        await asyncio.sleep(0.01)


class Tab:
    def __init__(self, link):
        self.link = link
        self.stations = {}
        self.run = {}
        self.calls = []
        self.refusals = []

    @classmethod
    async def open(cls, client, link="/"):
        tab = cls(await client.ws_connect(at("/stream", link)))
        await tab.until(lambda: tab.stations)
        return tab

    async def until(self, condition):
        """Answer frames until the condition holds."""
        while not condition():
            frame = await self.link.receive_json()
            if "refusal" in frame:
                self.refusals.append(frame["refusal"])
                continue
            await self.link.send_str("")
            self.run |= frame["run"]
            self.calls += frame["calls"]
            for name, changes in frame["stations"].items():
                self.stations.setdefault(name, {}).update(changes)

    async def order(self, **order):
        """Return the refusal, if there is one. An order that is always refused marks the end."""
        await self.link.send_json(order)
        await self.link.send_str("[]")
        await self.until(lambda: "a command is a JSON object" in self.refusals)
        refusals, self.refusals = self.refusals[:-1], []
        return refusals[0] if refusals else None
