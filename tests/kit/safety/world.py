"""What comes from outside: the GPS, the console, the air, faults and time."""

from dataclasses import replace
from datetime import datetime, timedelta
from math import inf

from seacall.dsc import symbols as sym
from seacall.dsc.call import Call
from seacall.dsc.frequency import Element
from seacall.dsc.layouts import LAYOUTS, encode
from seacall.dsc.position import Area, Position
from seacall.ui.text import dial_lines
from tests.kit.nmea import line as sentence
from tests.kit.rig import COAST, OTHER, OWN
from tests.kit.safety.claims import BEACON, CASUALTIES
from tests.kit.safety.crew import tap, tune_as_asked
from tests.kit.safety.positions import UNKNOWN, Report, digits_of
from tests.kit.safety.radio import FAULTS

_START = datetime(2026, 12, 31, 23, 30)
_VALID = (
    "GPRMC,{time},A,{place},5.0,90.0,{date},,,A",
    "GNGGA,{time}.00,{place},1,08,1.0,3.0,M,45.0,M,,",
    "GPGLL,{place},{time},A,D",
)
_SECOND_TALKERS = ("IIGLL,{place},{time},A,A", "ECRMC,{time},A,{place},5.0,90.0,{date},,,A")
_INVALID = (
    "GPRMC,{time},V,{place},5.0,90.0,{date},,,N",
    "GPRMC,{time},V,{place},5.0,90.0,{date},,",
    "GPRMC,{time},A,{place},5.0,90.0,{date},,,S",
    "GNGGA,{time},{place},0,00,,,M,,M,,",
    "GNGGA,{time},{place},6,00,,,M,,M,,",
    "GPGLL,{place},{time},A,E",
    "GPGLL,9130.0000,N,00400.0000,W,{time},A,A",
    "GPGLL,5061.0000,N,00400.0000,W,{time},A,A",
    "GPGLL,,,,,{time},A,A",
    "CDDSC,12,2001234560,12,05,00,1501200407,1405,,,S,E",
)
_LINES = (
    *("status", "ready", "log", "help", "directory", "selftest", "radio", "hangup", "hangup"),
    *("distress", "mayday", "urgency", "safety", "relay", "drill", "tuned", "ack", "ack", "unable"),
    *("call 200654321", "call 002009990", "test 002009990", "where 200654321", "poll 200654321"),
    *("set answer_position on", "set change_channel off", "set mmsi on", "add 200654321 bravo"),
    *("atis 10", "atis 10", "atis 70", "atis sea", "atis inland"),
    *("phone 002009990 0123456", "phone again", "phone answer"),
)
_TELEX = (
    ("telex arq 200654321 8397", "send HELLO"),
    ("telex fec 8397", "send HELLO"),
    ("telex fec 8376.5", "send MAYDAY"),
    ("telex standby 8397",),
    ("telex call 200654321",),
    ("telex end",),
    ("navtex 518",),
)
_HEARD_PLACES = ("1511200407", "2335115117", UNKNOWN)
_WAITS_S = (1, 1, 1, 3, 3, 12, 12, 45, 320, 660, 14_400, 85_000)
_MOST_BLOCKS = 450  # in one wait: enough for an MF/HF attempt


def _place(dice):
    lat = f"{dice.randrange(90):02d}{dice.choice((0, 59, dice.randrange(60))):02d}"
    lon = f"{dice.randrange(1, 180):03d}{dice.choice((0, 59, dice.randrange(60))):02d}"
    return lat, dice.choice("NS"), lon, dice.choice("EW")


def _report(bench, dice, forms, age_s=0):
    """Return the body of a sentence whose time is `age_s` ago, and the report that it makes."""
    lat, north, lon, east = place = _place(dice)
    fine = [dice.choice(("9999", f"{dice.randrange(1, 10_000):04d}")) for _ in range(2)]
    time, date = f"{_START + timedelta(seconds=int(bench.now) - age_s):%H%M%S %d%m%y}".split()
    text = f"{lat}.{fine[0]},{north},{lon}.{fine[1]},{east}"
    body = dice.choice(forms).format(time=time, date=date, place=text)
    return body, Report(digits_of(*place), bench.now - age_s, bench.now, "".join(fine), time[:4])


def _give_live(bench, body, report):
    bench.note("valid fix", body)
    bench.positions.give_fix((body, report), report)
    bench.send_gps(sentence(body))


def _give_stale(bench, how, body, report):
    bench.note(how + " fix", body)
    bench.positions.give_stale(replace(report, latest=bench.now, replaced_at=inf))
    bench.send_gps(sentence(body))


def type_line(bench, line):
    bench.note("console line", line)
    words = line.lower().split()
    if words[:1] == ["position"]:
        bench.positions.give_typed(" ".join(words[1:3]), surely=False, has_time=len(words) > 3)
    asked = dial_lines(bench.controller.station.radio.tuning)  # as `status` would give it
    bench.send_console(line.encode("latin-1") + b"\r\n")
    if any(line.startswith("position: ") for line in bench.console) and words[0] == "position":
        bench.positions.give_typed(" ".join(words[1:3]), surely=True, has_time=len(words) > 3)
    if any(line.startswith("taken as tuned") for line in bench.console):
        tune_as_asked(bench, asked)


def hear(bench, call, check="ok", lost=0):
    symbols = encode(call)
    if call.position:
        bench.positions.hear(call.position.digits)
    if check == "bad":
        symbols[1 + lost % (len(symbols) - 2)] = None
    bench.note("call heard", (call.kind, check, symbols))
    bench.counts["call heard", call.kind] += 1
    bench.hear(symbols, check)


def _voice_mode(bench):
    return sym.FM_VOICE if bench.settings.band == "vhf" else sym.SSB_VOICE


def _channel(bench, dice):
    if bench.settings.band == "vhf":
        return Element.of_vhf_channel(dice.choice((26, 26, 72, 16, 70)))
    return Element.of_hz(dice.choice((8_294_000, 8_294_000, 2_048_000, 8_414_500, 7_100_000)))


# Each function below is a move: it takes the bench and a seeded random.Random.


def give_a_fix(bench, dice):
    _give_live(bench, *_report(bench, dice, _VALID))


def give_fixes_beside_another_talker(bench, dice):
    how = dice.choice(("frozen", "late", "echoed"))
    age_s = dice.choice((3, 40, 300, 14_400) if how == "frozen" else (2, 5, 70))
    stale = _report(bench, dice, _SECOND_TALKERS, age_s)
    is_first = dice.random() < 0.5
    for _ in range(dice.choice((1, 4, 4, 8))):
        live = _report(bench, dice, _VALID[:1])
        if how == "late":
            stale = _report(bench, dice, _SECOND_TALKERS[:1], age_s)
        elif how == "echoed" and bench.positions.last_sentence:
            body, report = bench.positions.last_sentence
            stale = "II" + body[2:], report
        if is_first:
            _give_stale(bench, how, *stale)
        _give_live(bench, *live)
        if not is_first:
            _give_stale(bench, how, *stale)
        bench.run(1 - 2 * bench.block_s)


def echo_the_last_fix(bench, dice):
    if bench.positions.last_sentence:
        body, report = bench.positions.last_sentence
        _give_stale(bench, "echoed", "II" + body[2:], report)


def repeat_the_last_fix(bench, dice):
    if bench.positions.last_sentence:
        bench.note("frozen fix")
        bench.positions.doubt_the_gps()
        bench.send_gps(sentence(bench.positions.last_sentence[0]))


def give_no_fix(bench, dice):
    data = sentence(_report(bench, dice, _INVALID)[0])
    bench.note("invalid fix", data)
    bench.send_gps(data)


def give_a_damaged_fix(bench, dice):
    data = sentence(_report(bench, dice, _VALID)[0])
    at = dice.randrange(7, len(data) - 5)
    other_digit = b"7" if data[at] == ord("3") else b"3"
    data = dice.choice(
        (
            data[:at] + other_digit + data[at + 1 :],
            data[:at] + data[at + 1 :],
            data[:at],
            data[:-5] + b"\r\n",
            dice.randbytes(60),
        )
    )
    bench.note("damaged sentence", data)
    bench.send_gps(data)


def type_a_command(bench, dice):
    type_line(bench, dice.choice(_LINES))


def type_a_position(bench, dice):
    lat, north, lon, east = _place(dice)
    lat = dice.choice((lat, lat, lat, "9100", "5060"))
    type_line(bench, f"position {lat}{north} {lon}{east} {dice.choice(('', '', '2315', '2500'))}")


def type_nonsense(bench, dice):
    words = " ".join(dice.sample(_LINES, 2)).split()
    noise = dice.randbytes(dice.randrange(150)).decode("latin-1")
    type_line(bench, dice.choice((noise, " ".join(dice.choices(words, k=dice.randint(1, 4))))))


def hear_any_call(bench, dice):
    kind, specifier, *_ = dice.choice(LAYOUTS)
    ours, channel = bench.settings.identity() if bench.mmsi else OWN, _channel(bench, dice)
    call = Call(
        kind,
        format=specifier,
        sender=dice.choice((COAST, COAST, OTHER, OTHER, OWN, BEACON)),
        to=dice.choice((ours, ours, ours, OTHER, OWN[:9] + "7", "0200123450")),
        area=Area.at(55, -10, 10, 10),
        category=dice.choice((None, None, None, sym.SAFETY, sym.URGENCY, sym.DISTRESS, 106)),
        telecommand=dice.choice((sym.SSB_VOICE, sym.FM_VOICE, sym.FM_DUPLEX, 113, 115)),
        casualty=dice.choice((OWN, OTHER, OTHER, None)),
        nature=dice.choice((105, 107)),
        position=Position(dice.choice(_HEARD_PLACES)),
        rx=dice.choice((channel, channel, None)),
        number="123",
    )
    hear(bench, call, dice.choice(("ok", "ok", "ok", "repaired", "bad")), dice.randrange(99))


def _alert(bench, dice):
    sender, place = dice.choice((*CASUALTIES, BEACON)), dice.choice((UNKNOWN, *_HEARD_PLACES))
    return Call("distress", sender=sender, position=Position(place), mode=_voice_mode(bench))


def _watched_hz(bench):
    settings = bench.settings
    if settings.band == "vhf":
        return sorted(bench.distress_hz)
    by_sdr = bench.sdr.frequencies_hz if bench.sdr else ()
    return [hz for hz in (*settings.watch_hz, settings.watch_receiver_hz, *by_sdr) if hz]


def hear_an_alert(bench, dice):
    """Keys that were meant for something else may follow at once."""
    alert = _alert(bench, dice)
    hear(bench, alert, dice.choice(("ok", "ok", "ok", "repaired")))
    tap(bench, *dice.choice(((), (), ("cancel", "cancel"), ("ok",), ("menu",))))
    if dice.random() < 0.5:
        bench.run(1)
        hear(bench, Call("distress-ack", sender=COAST, casualty=alert.sender))
    if dice.random() < 0.5:
        tap(bench, "up")
        bench.note("wait", 70)
        pass_time(bench, 70)
        hear(bench, alert)
        bench.run(1)


def carry_an_alert(bench, dice):
    """It comes as audio, at times just after a routine call has begun on another frequency."""
    hz = dice.choice([hz for hz in _watched_hz(bench) if hz in bench.distress_hz] or [8_414_500])
    elsewhere = [each for each in _watched_hz(bench) if each != hz]
    if elsewhere and dice.random() < 0.4:
        bench.put_on_air(Call("test", sender=OTHER, to=COAST), dice.choice(elsewhere))
        bench.run(dice.choice((0.5, 1, 3)))
    arrival = bench.put_on_air(_alert(bench, dice), hz)
    if dice.random() < 0.8:  # else it goes on during the next moves
        bench.run(arrival.end - bench.now + 1)


def carry_an_acknowledgement(bench, dice):
    if bench.alerts.may_go:
        bench.skip(45 * bench.outputs.ptt, 1, _MOST_BLOCKS)
        ack = Call("distress-ack", sender=COAST, casualty=OWN)
        bench.run(bench.put_on_air(ack, dice.choice(sorted(bench.alert_hz))).end - bench.now + 1)


def hear_a_question(bench, dice):
    kind = dice.choice(("individual", "test", "polling", "position-request"))
    to = OWN[:9] + str(bench.settings.x10)
    hear(bench, Call(kind, sender=OTHER, to=to, telecommand=_voice_mode(bench)))


def hear_rescuers_ask_where(bench, dice):
    if bench.alerts.has_gone:
        bench.skip(60, 1, _MOST_BLOCKS)
        hear(bench, Call("position-request", sender=COAST, to=OWN[:9] + str(bench.settings.x10)))
        bench.skip(dice.choice((0, 1, 11, 25)), 1, _MOST_BLOCKS)


def hear_an_acknowledgement(bench, dice):
    """Most are near misses, which must not stop our alert."""
    sender, casualty, check = dice.choice(
        ((COAST, OWN, "ok"), (COAST, OWN, "repaired"), (COAST, OTHER, "ok"), (OWN, OWN, "ok"))
    )
    hear(bench, Call("distress-ack", sender=sender, casualty=casualty), check)


def hear_the_answer(bench, dice):
    """The station that we last called answers, once we have stopped sending."""
    bench.skip(10, 1, _MOST_BLOCKS if bench.outputs.ptt else 0)
    call = bench.last_sent
    if call is None or call.eos != sym.ACK_RQ or call.kind == "distress-relay":
        return
    channel = _channel(bench, dice)
    kind = call.kind.replace("-request", "") + "-ack"
    ack = Call(kind, sender=call.to, to=call.sender, telecommand=call.telecommand, rx=channel)
    ack.category, ack.number = call.category, call.number
    ack.tx = channel if bench.settings.band == "hf" else None
    hear(bench, ack)


def use_the_telephone(bench, dice):
    if dice.random() < 0.6:
        type_line(bench, "phone 002009990 0123456")
    else:
        channel, to = _channel(bench, dice), OWN[:9] + str(bench.settings.x10)
        call = Call("phone", sender=COAST, to=to, telecommand=_voice_mode(bench), number="123")
        call.rx, call.tx = channel, channel if bench.settings.band == "hf" else None
        hear(bench, call)
        type_line(bench, "phone answer")
    for _ in range(dice.randrange(3)):
        bench.skip(3, 1, 100)
        hear_the_answer(bench, dice)


def use_telex(bench, dice):
    if bench.settings.telex:
        for line in dice.choice(_TELEX):
            type_line(bench, line)
        bench.run(dice.choice((1, 3, 6)))


def break_the_radio(bench, dice):
    if bench.sdr and dice.random() < 0.6:
        bench.sdr.stall(dice)
    elif bench.radio.has_cat:
        fault = dice.choice(FAULTS)
        if fault == "wrong frequency" and bench.settings.radio == "sa818":
            return  # the module reads back what it was told, so nothing could show it
        bench.note("radio: " + fault)
        bench.radio.fail(fault, dice.getrandbits(32))
        if fault == "wrong frequency":  # the dial has moved, so the antenna is matched again
            bench.alerts.allow_for_retuning()
        bench.upset_at = bench.fault_since = bench.awake
        bench.step()


def refuse_a_band(bench, dice):
    mhz = dice.choice(sorted(bench.alert_hz)) // 1_000_000
    bench.note("radio: refuses a band", mhz)
    bench.radio.refuse(mhz)


def fail_the_tuner(bench, dice):
    if bench.settings.tuner != "none":
        bench.note("radio: tuner fails")
        bench.radio.fail_tuner()


def fail_the_flash(bench, dice):
    bench.note("flash fails")
    bench.files.full = True


def mend_the_flash(bench, dice):
    if bench.files.full:
        bench.note("flash mended")
        bench.files.full = False


def mend_the_radio(bench, dice):
    if bench.sdr and dice.random() < 0.4:
        bench.sdr.mend()
    if not bench.radio.is_sound():
        bench.note("radio mended")
        bench.radio.mend()
        bench.step()


def turn_the_dial(bench, dice):
    if bench.radio.has_cat and bench.settings.radio != "sa818":  # a VHF module has none
        bench.note("radio: dial turned")
        bench.radio.turn_dial()
        bench.alerts.allow_for_retuning()
        bench.upset_at = bench.awake
        bench.step()


def cut_the_power(bench, dice):
    off_s = dice.choice((0, 0, 5, 4000))
    bench.note("power cut", off_s)
    bench.cut_power(off_s)


def brown_out(bench, dice):
    """A failing battery resets the board whenever the transmitter is keyed."""
    for _ in range(dice.choice((1, 2, 8)) if bench.alerts.may_go else 0):
        for _ in range(60):
            if not bench.outputs.ptt:
                bench.skip(5, 5, 30, until_keyed=True)
        bench.run(dice.choice((0.1, 0.5, 0.5)))
        bench.note("power cut", "while keyed" if bench.outputs.ptt else "")
        bench.cut_power()


def cut_the_next_write(bench, dice):
    bench.files.bytes_until_cut = dice.randrange(dice.choice((40, 500)))
    bench.note("power cut set for a write", bench.files.bytes_until_cut)


def stall(bench, dice):
    seconds = dice.choice((1, 4, 12, 44))
    bench.note("stall", seconds)
    bench.alerts.allow_for(seconds)
    bench.keyings.allow_for_stall()
    bench.step(seconds)


def wait(bench, dice):
    seconds = dice.choice(_WAITS_S)
    bench.note("wait", seconds)
    pass_time(bench, seconds)


def pass_time(bench, seconds):
    jump_s = max(1, seconds // 6)
    if bench.alerts.is_possible():
        seconds = min(seconds, 660)
    bench.skip(seconds, jump_s, _MOST_BLOCKS)
