"""The monitor's server keeps the simulator's access rules."""

import sys
from contextlib import closing

from seacall_host.monitor import pages
from seacall_host.monitor.log import Log
from seacall_host.monitor.names import Names
from seacall_host.monitor.outlet import Outlet
from seacall_host.monitor.views import Views
from seacall_host.monitor.watch import Watch
from seacall_host.web import server
from seacall_host.web.access import LOOPBACK, Access
from tests.kit.web.client import asynchronous, client_of
from tests.kit.web.monitor import entry

KEY = "0123456789abcdef" * 2
ROUTES = [("GET", path) for path in ("/", "/stream", "/calls", "/calls.csv")]
ROUTES += [("POST", "/silence")]


@asynchronous
async def test_only_its_own_page_with_the_key_may_read_or_silence(tmp_path):
    with closing(Log(tmp_path)) as log, server.listen(LOOPBACK, 0) as listener:
        log.add([entry(1, "distress")])
        watch = Watch([], log, Views(log, Names(), None), Outlet(sys.__stdout__))
        app = pages.make_app(watch, Access(True, KEY))
        right = {"key": KEY, "through": "99"}
        async with server.serving(app, listener), client_of(server.origin(listener)) as client:
            for method, path in ROUTES:
                for query, headers in [
                    ({"through": "1"}, {}),
                    (right | {"key": KEY[::-1]}, {}),
                    (right, {"Origin": "http://other.invalid"}),
                    (right, {"Host": "other.invalid"}),
                ]:
                    reply = await client.request(method, path, params=query, headers=headers)
                    assert reply.status == 403, (path, query, headers)
            async with client.ws_connect("/stream", params=right) as link:
                assert (await link.receive_json())["ringing"] == 1
            reply = await client.get("/calls.csv", params=right)
            assert "DISTRESS alert" in await reply.text()
            assert "default-src 'none'" in reply.headers["Content-Security-Policy"]
            assert (await client.post("/silence", params=right | {"through": "x"})).status == 400
            assert (await client.post("/silence", params=right)).status == 204
        watch.stop()
        assert (watch.status()["ringing"], log.silenced) == (0, 1)  # and not 99 alerts to come
