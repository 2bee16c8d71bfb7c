"""Calls as Signal K notifications, and the real server."""

import contextlib
import http.client
import json
import os
import secrets
import socket
import subprocess
from types import SimpleNamespace

import psutil
import pytest
from seacall_linux.network import link, notifications
from seacall_linux.network.notifications import Notifications, notification_for

from seacall.dsc.position import Position
from seacall_host.formats.report import sentence
from tests.kit.linux.aboard import ABOUT, SINKING, Aboard, accept, hurry, listener, where
from tests.kit.linux.bench import wait_until
from tests.kit.paths import ROOT
from tests.kit.plotter_calls import EVERY_KIND, spoiled_calls
from tests.kit.rig import COAST, OTHER, OWN, Rig

SERVER = ROOT / "tests/signalk/node_modules/signalk-server"
KEY = secrets.token_hex()
PLACE = {"latitude": 50.2, "longitude": -4.1166667}


class Display:
    """What a server would hold after the calls that a controller hears."""

    def __init__(self):
        self.rig, self.kept, self.shown = Rig(band="vhf", radio="fixed"), Notifications(), {}
        self.rig.outputs.calls = []

    def hear(self, kind, **fields):
        self.rig.hear(kind, **fields)
        while self.rig.outputs.calls:
            self.kept.add(notification_for(*self.rig.outputs.calls.pop(0), sentence))
        return self.look()

    def look(self):
        self.shown.update(self.kept.take_due())
        return list(self.shown.values())


def test_one_notification_follows_a_distress_to_its_end():
    display = Display()
    [alert] = display.hear("distress", **SINKING)
    assert (alert["state"], alert["position"], alert["positionUtc"]) == (
        "emergency",
        PLACE,
        "14:05",
    )
    older = ABOUT | {"position": Position("1490000400"), "utc": "1300"}
    [relayed] = display.hear("distress-relay", sender=COAST, **older)
    assert relayed == alert | {"message": alert["message"] + " Relayed by 002009990."}
    [doubted] = display.hear("distress-ack", check="repaired", sender=COAST, **ABOUT)
    assert doubted["state"] == "emergency"
    [answered] = display.hear("distress-ack", sender=COAST, **ABOUT)
    assert answered["state"] == "alarm" and "Acknowledged by 002009990" in answered["message"]
    [ended] = display.hear("distress-cancel", **SINKING)
    assert (ended["state"], ended["method"]) == ("normal", [])
    assert ended["message"].startswith("Cancelled: DISTRESS alert from 200654321: sinking")
    states = [each["state"] for each in display.hear("distress", **SINKING)]
    assert states == ["normal", "emergency"]  # on a new path, which no one has silenced


def test_a_relay_is_filed_under_the_casualty_and_its_newer_position_wins():
    [relay] = Display().hear("distress-relay", sender=COAST, **ABOUT)
    assert (relay["mmsi"], relay["state"], relay["position"]) == (OTHER[:9], "emergency", PLACE)
    display = Display()
    [alert] = display.hear("distress", sender=OTHER, nature=105)
    assert "position" not in alert and "position unknown" in alert["message"]
    [placed] = display.hear("distress-relay", sender=COAST, **ABOUT)
    assert placed["position"] == PLACE and "Position from 002009990" in placed["message"]


def test_other_calls_go_by_their_category_and_those_between_others_nowhere():
    display = Display()
    assert display.hear("individual", sender=OTHER, to=COAST, telecommand=100) == []
    display.hear("individual", sender=OTHER, to=OWN, telecommand=100)
    display.hear("all-ships", sender=COAST, telecommand=100)
    shown = display.hear("all-ships", check="repaired", sender=COAST, category=110, telecommand=100)
    assert [(each["category"], each["state"]) for each in shown] == [
        ("routine", "alert"),
        ("safety", "warn"),
        ("urgency", "alarm"),
    ]
    assert shown[-1]["message"].endswith("(unsure).")


def test_a_flood_of_calls_is_bounded_pushes_out_no_distress_and_all_end_in_time(monkeypatch):
    display = Display()
    display.hear("distress", **SINKING)
    for call in (*EVERY_KIND, *spoiled_calls(1000)):
        made = notification_for(call, "ok", None, sentence)
        if not made.is_distress:
            display.kept.add(made)
            display.look()
    standing = [each for each in display.look() if each["state"] != "normal"]
    assert len(standing) == 101 and standing[0]["state"] == "emergency"
    display.kept.resend_all()
    assert len(display.kept.take_due()) == 201
    later = notifications.time.monotonic() + 13 * 3600
    monkeypatch.setattr(notifications, "time", SimpleNamespace(monotonic=lambda: later))
    assert {each["state"] for each in display.look()} == {"normal"}


def test_a_server_that_never_answers_is_tried_again(monkeypatch):
    hurry(monkeypatch)
    monkeypatch.setattr(link, "PATIENCE_S", 0.2)
    with (
        listener() as server,
        Aboard(signalk=f"http://{where(server)}/signalk/v1/stream") as ship,
        accept(server),
        accept(server),
    ):
        assert ship.network.fault() == "SIGNAL K IS LOST"


@contextlib.contextmanager
def signal_k(folder, sock):
    """Run the server on `sock` alone, with its security on. Yield a token that may write."""
    # Its other interfaces would listen on every address, or announce themselves.
    unwanted = [
        "appstore",
        "mfd_webapp",
        "nmea-tcp",
        "playground",
        "plugins",
        "tcp",
        "wasm",
        "webapps",
    ]
    settings = {"mdns": False, "interfaces": dict.fromkeys(unwanted, False), "pipedProviders": []}
    settings["security"] = {"strategy": "./tokensecurity"}
    security = {"secretKey": KEY, "allow_readonly": True}
    security["users"] = [{"username": "seacall", "type": "readwrite"}]
    (folder / "settings.json").write_text(json.dumps(settings))
    (folder / "security.json").write_text(json.dumps(security))
    make_token = ["node", SERVER / "bin/signalk-generate-token", "-u", "seacall", "-e", "1d"]
    token = subprocess.check_output([*make_token, "-s", folder / "security.json"])
    (folder / "token").write_bytes(token)
    command = ["sh", "-c", 'exec node "$0" -c "$1" 3<&0 </dev/null', SERVER / "bin/signalk-server"]
    environment = os.environ | {"LISTEN_FDS": "1", "SIGNALK_DISABLE_SERVER_UPDATES": "true"}
    with subprocess.Popen([*command, folder], stdin=sock, env=environment, cwd=folder) as server:
        try:
            held_by(sock)
            sockets = psutil.Process(server.pid).net_connections()
            assert {each.laddr for each in sockets} == {sock.getsockname()}
            yield str(folder / "token")
        finally:
            server.kill()


def held_by(sock):
    """Return the server's notifications of distress for the one casualty."""
    with contextlib.closing(http.client.HTTPConnection(*sock.getsockname(), timeout=90)) as client:
        client.request("GET", "/signalk/v1/api/vessels/self/notifications/dsc/distress/200654321")
        answer = client.getresponse()
        found = json.load(answer) if answer.status == 200 else {}
    return [each["value"] for each in found.values()]


@pytest.mark.peer
def test_the_real_server(tmp_path, monkeypatch, caplog):
    hurry(monkeypatch)
    with socket.create_server(("127.0.0.1", 0)) as sock, contextlib.ExitStack() as stack:
        url = f"ws://{where(sock)}"

        def shown_as(state):
            return wait_until(lambda: [each for each in held_by(sock) if each["state"] == state])

        with signal_k(tmp_path, sock) as token:
            with pytest.MonkeyPatch.context() as patch:
                patch.setattr(link, "PATIENCE_S", 1)
                (tmp_path / "wrong").write_text("a.b.c")
                for wrong in (None, str(tmp_path / "wrong")):
                    with Aboard(signalk=url, signalk_token=wrong) as ship:
                        ship.hear("distress", **SINKING)
                        wait_until(ship.network.fault)
                assert held_by(sock) == [] and "give --signalk-token" in caplog.text
            ship = stack.enter_context(Aboard(signalk=url, signalk_token=token))
            ship.hear("distress-relay", sender=COAST, **ABOUT)
            [relay] = shown_as("emergency")
            assert (relay["position"], relay["method"]) == (PLACE, ["visual", "sound"])
            assert "about 200654321, sinking" in relay["message"]
            ship.hear("distress-ack", sender=COAST, **ABOUT)
            assert "Acknowledged by 002009990" in shown_as("alarm")[0]["message"]
        wait_until(ship.network.fault)
        with signal_k(tmp_path, sock):  # it has forgotten everything
            shown_as("alarm")
            wait_until(lambda: not ship.network.fault())
            ship.hear("distress-cancel", **SINKING)
            assert shown_as("normal") == held_by(sock) and ship.sent == []
