"""ITU-R M.493-16 Annex 1 §11.2: a distress alert takes two independent actions."""


def test_lifting_the_guard_and_holding_the_button_sends_an_alert(send_alert, settings):
    alert = send_alert()
    assert alert["from"] == settings["mmsi"]
    assert alert["nature"] == "undesignated"  # Annex 3 §3.1


def test_the_button_alone_sends_nothing(sim, unit):
    start = sim.now
    unit.hold("distress", 5)
    sim.run(6)
    expect_silence(sim, start)


def test_the_guard_alone_sends_nothing(sim, unit):
    start = sim.now
    unit.guard("open")
    sim.run(6)
    expect_silence(sim, start)


def test_a_knock_on_the_button_sends_nothing(sim, unit):
    start = sim.now
    unit.guard("open")
    sim.run(0.3)
    unit.hold("distress", 1)
    sim.run(5)
    expect_silence(sim, start)


def expect_silence(sim, start):
    sim.expect(station="unit", event="ptt", on=True, after=start, never=True)
    # An antenna tuner may delay the keying, but not the words on the screen.
    sim.expect(station="unit", event="screen", text="SENDING", never=True)
