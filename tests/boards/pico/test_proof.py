"""The image that users flash, from its pins: a call in, and an alert out."""

import json
import wave

import numpy as np
import pytest
from seacall_pico import pins

from seacall import __version__
from tests.kit.known_calls import CALLS
from tests.kit.paths import SHARED
from tests.kit.pico.bench import MAX_LAG_MS, MMSI, hiss, lags_ms, send_alert, switched_on, talk_gps
from tests.kit.signals.recordings import RATE, decoded, fsk, save

pytestmark = pytest.mark.peer

OUR_ALERT = [112, 20, 1, 23, 45, 60, 107, 15, 1, 20, 4, 7, 14, 5]


def test_it_is_soon_on_watch_and_says_who_it_is():
    with switched_on(band="vhf") as pico:
        assert pico.ms < 3000
        pico.run(0.3)
        assert pico.screen()[:3] == [f"SEACALL {__version__}", "", f"MMSI {MMSI}"]
        assert not any(level for _, level in pico.events["PTT"])
        pico.run_until(lambda: "CH 70" in pico.text())


@pytest.mark.shared
def test_an_off_air_alert_is_shown_and_sounded():
    name = "vhf_dsc/distress_five_alerts.wav"
    listed = json.loads((SHARED / "recordings" / "expected.json").read_text())
    call = next(each for each in listed if each["file"] == name)["calls"][0]
    mmsi = "".join(f"{symbol:02}" for symbol in call["symbols"][1:6])[:9]
    with wave.open(str(SHARED / "recordings" / name)) as file:
        rate, sound = file.getframerate(), np.frombuffer(file.readframes(-1), "<i2") / 65536

    with switched_on(band="vhf") as pico:
        talk_gps(pico, 10)
        pico.run_until(lambda: "50°12.34N" in pico.text())
        pico.play(sound[int(max(0, call["start_s"] - 1) * rate) :], rate)
        pico.run_until(lambda: mmsi in pico.text() and "DISTRESS" in pico.text(), 3)
        assert pico.level("ALARM")
        pico.run_until(lambda: round(pico.call("pwmHz", pins.BUZZER)) == 2200, 1)
        pico.run_until(lambda: round(pico.call("pwmHz", pins.BUZZER)) == 1300, 1)
        pico.run(1)  # keys are ignored as an alarm begins
        pico.press(pins.KEY_CANCEL)
        assert (pico.call("pwmHz", pins.BUZZER), pico.level("ALARM")) == (0, False)


def test_the_button_sends_five_alerts_on_vhf_and_ptt_covers_them(tmp_path, capsys):
    with switched_on(band="vhf") as pico:
        talk_gps(pico, 12)
        send_alert(pico)
        pico.run_until(lambda: not pico.level("PTT"))
        pico.run(0.6)
        ms, level = pico.audio_out()
        (on_ms, _), (off_ms, _) = pico.events["PTT"][-2:]

    calls = decoded(capsys, save(tmp_path / "out.wav", level))
    assert [call["symbols"][:14] for call in calls] == [OUR_ALERT] * 5
    assert {call["check"] for call in calls} == {"ok"}
    sounding_ms = ms[abs(level) > 0.01]
    assert sounding_ms[0] - on_ms >= 300  # the module's delay
    assert 10 < off_ms - sounding_ms[-1] < 150
    assert 1000 * (len(ms) - 1001) / (ms[-1] - ms[1000]) == pytest.approx(RATE, rel=15e-6)


def test_on_hf_it_hears_an_alert_then_tunes_the_radio_and_sends_its_own(tmp_path, capsys):
    with switched_on(radio="icom-m803", watch_hz=[8_414_500]) as pico:
        talk_gps(pico, 25)
        alert = np.concatenate((fsk(CALLS["sinking"][0], "hf") / 4, np.zeros(5 * RATE)))
        pico.play(alert + hiss(len(alert) / RATE), RATE)
        pico.run_until(lambda: "200654321" in pico.text(), 12)
        pico.radio.turn_dial(12_290_000, 12_290_000)
        pico.cat.clear()
        send_alert(pico)
        assert b"$PICOA,90,20,TXF,8.412800*0C\r\n" in pico.cat
        pico.run(8.5)
        assert (pico.radio.radiating, pico.radio.tx_hz) == (True, 8_412_800)  # in USB
        assert max(lags_ms(pico)) < MAX_LAG_MS
        _, level = pico.audio_out()

    first = decoded(capsys, save(tmp_path / "out.wav", level))[0]
    assert (first["symbols"][:14], first["check"]) == (OUR_ALERT, "ok")
