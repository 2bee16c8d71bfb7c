"""How much faster than real time the simulator runs: `python -m tests.benchmarks.simulator`."""

import asyncio
import platform
import subprocess
import sys
import time
from collections import deque
from pathlib import Path

import aiohttp
import psutil

from seacall_host.sim import scenario_file, world

SHIP = """
[[station]]
name = "ship{n}"
mmsi = {mmsi}
band = "{band}"
watch = [2187.5]
position = [54.2, 7.9]
"""
ALERT = """
[[step]]
at = 2
station = "ship0"
guard = "open"

[[step]]
at = 3
station = "ship0"
hold = "distress"
seconds = 3.5
"""
CASES = [("hf", 1, 300), ("hf", 1, 1200), ("vhf", 1, 300), ("hf", 8, 120), ("hf", 20, 120)]


def cpu_seconds(band: str, ships: int, seconds: int) -> float:
    """Run ships with GPS on one frequency, of which one sends an alert that nobody answers."""
    stations = "".join(SHIP.format(n=n, mmsi=200_000_100 + n, band=band) for n in range(ships))
    scenario = scenario_file.loads(f"seconds = {seconds}\n{stations}{ALERT}", Path())
    start = time.process_time()
    deque(world.run(scenario), maxlen=0)
    return time.process_time() - start


async def follow(link: aiohttp.ClientWebSocketResponse, seconds: int) -> tuple[int, int]:
    """Answer frames as a page does. Return how many came, and the simulated seconds."""
    frames, ticks, end = 0, -1, time.monotonic() + seconds
    while time.monotonic() < end:
        frame = await link.receive_json()
        await link.send_str("")
        frames += 1
        ticks += "utc" in frame["run"]
    return frames, ticks


async def classroom(address: str, server: psutil.Process, ships: int, seconds: int) -> str:
    """Stream the instructor's page and a page with audio for each ship, while one alerts."""
    stations = "".join(SHIP.format(n=n, mmsi=200_000_100 + n, band="hf") for n in range(ships))
    async with aiohttp.ClientSession(address, headers={"Origin": address}) as client:
        async with client.ws_connect("/stream") as link:
            while (await link.receive_json())["run"].get("starting", True):
                await link.send_str("")
        await client.post("/scenario", data=f"seconds = {seconds}\n{stations}{ALERT}")
        links = [await client.ws_connect("/stream")]
        for name in (f"ship{n}" for n in range(ships)):
            links.append(await client.ws_connect("/stream", params={"station": name}))
            await links[-1].send_json({"station": name, "listen": True})
        server.cpu_percent()
        frames, ticks = min(await asyncio.gather(*(follow(link, seconds) for link in links)))
        return (
            f"{ships} ships and {len(links)} pages: {ticks} simulated seconds in {seconds}, "
            f"at least {frames / seconds:.0f} frames a second, "
            f"{server.cpu_percent():.0f}% of a core"
        )


def served(ships: int, seconds: int) -> str:
    command = [Path(sys.executable).with_name("seacall"), "sim", "--port", "0"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as server:
        try:
            address = server.stdout.readline().decode().strip().rstrip("/")
            return asyncio.run(classroom(address, psutil.Process(server.pid), ships, seconds))
        finally:
            server.terminate()


def main() -> None:
    print(f"CPython {platform.python_version()} on {platform.machine()}, by CPU time")
    for band in ("hf", "vhf"):
        cpu_seconds(band, 2, 20)  # compiles the modem's kernels
    print("band  ships  seconds  times real time  for each ship")
    for band, ships, seconds in CASES:
        speed = seconds / cpu_seconds(band, ships, seconds)
        print(f"{band:4}  {ships:5}  {seconds:7}  {speed:15.0f}  {speed * ships:13.0f}")
    print(served(ships=8, seconds=60))


if __name__ == "__main__":
    main()
