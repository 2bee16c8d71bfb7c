"""A service recovers from an exception, wherever it is raised."""

import pytest

from seacall.dsc.frequency import Element
from seacall.nbdp.alphabet import END
from seacall.nbdp.fec.sender import FecSender
from tests.kit.rig import COAST, OWN, Rig

NUMBER = "00441632960001"


def broken(*arguments):
    raise ZeroDivisionError("broken on purpose")


def broken_steps(*arguments):
    yield
    broken()


def started(name, command, **settings):
    rig = Rig(**settings)
    rig.type(command)
    rig.run(1)
    rig.errors_expected = True
    return rig, rig.controller.watch.services.get(name)


def break_in(rig, service, place):
    """Raise one error in `place`, and mend it."""
    module = rig.controller.watch.services.entry(service.name).module("panel")
    holder, name, key = {
        "poll": (service, "_poll", ""),
        "step": (service, "step", ""),
        "screen": (module.Screen, "lines", ""),
        "key": (module.Screen, "press", "up"),
        "console": (module, "run_command", ""),
        "view": (service, "yields_screen", ""),
    }[place]
    whole = getattr(holder, name)
    setattr(holder, name, broken)
    try:
        rig.type(service.name.replace("telephone", "phone"))
        if key:
            rig.press(key)
        rig.run(0.6)
    finally:
        setattr(holder, name, whole)


def assert_recovered(rig, service):
    rig.run(1)
    station, outputs = rig.controller.station, rig.outputs
    assert "ERROR IN " + service.name.upper() in station.faults.texts()
    assert service.state == "idle" and not service.timer.running
    assert station.radio.borrower is None and station.radio.is_on_dsc()
    assert not (outputs.ptt or outputs.prompt or station.radio.uses_ptt or any(outputs.audio))


PLACES = ["poll", "screen", "key", "console", "view"]


@pytest.mark.parametrize("place", PLACES + ["step"])
def test_navtex_gives_up_its_receiver_and_can_listen_again(place):
    rig, navtex = started("navtex", "navtex 518", navtex=True)
    break_in(rig, navtex, place)
    assert_recovered(rig, navtex)
    assert navtex._receiver is None
    rig.type("navtex 518")
    rig.press("up")
    assert rig.shows("NAVTEX") and rig.shows("NO DSC WATCH")


@pytest.mark.parametrize("part", ["_receiver", "framer", "_job"])
def test_a_second_receiver_goes_on_receiving_navtex(part):
    rig, navtex = started("navtex", "navtex", navtex=True, watch_receiver_hz=518_000)
    audio = rig.inputs.watch_audio = rig.inputs.audio[:]
    if part == "_job":
        navtex._job = broken_steps()
    else:
        getattr(navtex, part).feed = broken
        navtex._receiver.printed.append("X")
    rig.run(1)
    assert_recovered(rig, navtex)
    sender = FecSender()
    sender.write("ZCZC EA01\r\nFOG\r\nNNNN\r\n")
    sender.start()
    sender.finish()
    for _ in range(500):
        sender.fill(audio, 0, len(audio))
        rig.step()
    assert "navtex< FOG" in rig.console


def store(rig, id):
    rig.controller.watch.services.get("navtex").framer.feed(f"ZCZC {id}\r\nFOG\r\nNNNN\r\n{END}")
    rig.run(1)
    return rig.controller.station.faults.texts()


def test_a_fault_of_the_navtex_log_stays_until_that_log_is_written():
    rig = Rig(navtex=True)
    rig.gps()
    rig.files.full = True
    assert "CANNOT WRITE FLASH" in store(rig, "EA01")
    rig.files.full = False
    writes = rig.files.writes
    rig.hear("all-ships", sender=COAST)
    rig.skip(70)
    assert rig.files.writes > writes
    assert "CANNOT WRITE FLASH" in rig.controller.station.faults.texts()
    assert "CANNOT WRITE FLASH" not in store(rig, "EA02")


def test_a_navtex_log_that_could_not_be_read_is_opened_for_the_next_message():
    def unreadable(*arguments):
        raise OSError(5)

    rig = Rig(navtex=True)
    read, rig.files.read = rig.files.read, unreadable
    rig.controller.watch.services.get("navtex")
    rig.files.read = read
    assert "NAVTEX LOG UNREADABLE" in rig.controller.station.faults.texts()
    assert "NAVTEX LOG UNREADABLE" not in store(rig, "EA01")
    assert rig.type("navtex read ea01")[0] == "navtex< FOG"


@pytest.mark.parametrize("place", PLACES + ["step", "mode"])
@pytest.mark.parametrize("command", ["telex fec 8397", "telex arq 200654321 8397"])
def test_telex_unkeys_and_closes_its_mode(command, place):
    rig, telex = started("telex", command, telex=True)
    rig.type("send HELLO")
    rig.run(1)
    assert telex.state == "keying" and rig.outputs.prompt == ("arq" in command)
    if place == "mode":
        telex.mode.poll = broken
    else:
        break_in(rig, telex, place)
    assert_recovered(rig, telex)
    assert telex.mode is None and "telex: closed" in rig.console
    rig.type("telex fec 8397")
    assert rig.shows("TELEX FEC") and rig.shows("NO DSC WATCH")


def test_an_error_in_the_steps_of_a_telex_keying():
    rig, telex = started("telex", "telex fec 8397", telex=True)
    telex.mode._sender.fill = broken
    rig.type("send HELLO")
    assert_recovered(rig, telex)
    assert telex.mode is None and rig.shows("TELEX HAS STOPPED")


def test_an_error_in_a_guard():
    rig, telex = started("telex", "telex fec 8397", telex=True)
    telex._is_routine = broken
    rig.type("hangup")
    assert_recovered(rig, telex)


def ring(rig):
    channel = Element.of_hf_channel(801)
    rig.hear("phone", sender=COAST, to=OWN, number=NUMBER, telecommand=109, rx=channel)


@pytest.mark.parametrize("place", PLACES + ["hear"])
def test_the_telephone_stops_ringing_and_rings_for_the_next_call(place):
    rig, telephone = started("telephone", "phone", watch_hz=[8_436_500])
    ring(rig)
    rig.run(2)
    assert rig.outputs.alarm == "routine" and rig.outputs.ptt
    if place == "hear":
        telephone._hear = broken
        rig.hear("phone-end", sender=COAST, to=OWN, number=NUMBER)
        del telephone._hear
        assert any("received phone-end" in line for line in rig.console)
    else:
        break_in(rig, telephone, place)
    assert_recovered(rig, telephone)
    assert rig.outputs.alarm != "routine" and not telephone._sending.running
    rig.skip(120)
    ring(rig)
    assert rig.shows("TELEPHONE RINGING")


@pytest.mark.parametrize("part", ["_poll", "step", "_speech", "_hear"])
def test_atis_unkeys_and_identifies_the_next_transmission(part):
    rig, atis = started("atis", "tuned", band="vhf", radio="manual", atis="PC8075")
    rig.type("atis 10")
    rig.type("tuned")
    rig.hear("atis", sender="9244038075")
    assert rig.shows("9244038075")
    if part == "_speech":
        atis._speech = broken_steps
    rig.set("mic")
    rig.run(0.5)
    assert rig.outputs.ptt or part == "_speech"
    setattr(atis, part, broken)
    if part == "_hear":
        rig.hear("atis", sender="9244038075")
    rig.run(0.6)
    delattr(atis, part)
    rig.run(1)
    assert atis.state == "idle" and not rig.outputs.ptt and not rig.shows("9244038075")
    assert rig.shows("ERROR IN ATIS")
    rig.set("mic", down=False)
    rig.hold("mic", 1)
    rig.run(1)
    assert rig.kinds() == ["atis"] and not rig.outputs.ptt


def test_a_distress_message_whose_telex_breaks_goes_on_by_voice():
    rig = Rig(telex=True)
    rig.send_alert()
    rig.hear("distress-ack", sender=COAST, casualty=OWN)
    rig.press("ok")
    watch, rig.errors_expected = rig.controller.watch, True
    telex = watch.services.get("telex")
    telex.follow_alert(rig.controller.station.radio.home)
    telex.mode._sender.fill = broken
    rig.run(3)
    assert telex.mode is None and not rig.outputs.ptt
    assert watch.is_in_distress() and rig.shows("8291.0"), rig.outputs.screen
