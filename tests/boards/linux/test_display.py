import pytest
from seacall_linux import display as module
from seacall_linux.display import CHIPS, Display

from tests.kit.linux.pi_model import Pi

SCREEN = ("TITLE", "54°10.5'N 007°53.2'E", "", "", "", "", "", "a row of all 21 cells")


@pytest.fixture(params=CHIPS)
def pair(request, tmp_path):
    pi = Pi(tmp_path / "pi")
    pi.state["is_sh1106"] = request.param == "sh1106"
    display = Display(pi, request.param)
    display.screen = SCREEN
    return pi, display


def test_only_what_has_changed_is_sent(pair, monkeypatch):
    monkeypatch.setattr(module, "_RESEND_S", 1000)
    pi, display = pair
    display.refresh()
    assert tuple(pi.rows()) == SCREEN and pi.state["contrast"] == 255
    pi.state["ram"][1] = 0
    display.screen, display.brightness = SCREEN[:2], 7
    display.refresh()
    assert pi.rows() == ["TITLE"] + [""] * 7 and pi.state["contrast"] == 7


@pytest.mark.parametrize("noticed", [True, False])
def test_it_comes_back_after_it_is_unplugged(pair, monkeypatch, caplog, noticed):
    monkeypatch.setattr(module, "_RESEND_S", 0)
    pi, display = pair
    display.refresh()
    pi.unplug_display()
    for _ in range(3 * noticed):
        display.refresh()
    pi.state["unplugged"] = False
    display.refresh()
    assert tuple(pi.rows()) == SCREEN and len(caplog.messages) == 2 * noticed
