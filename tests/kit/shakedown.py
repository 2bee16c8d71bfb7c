"""Work a whole firmware briefly, in a process of its own, and print what it offers as JSON."""

import json
import sys

import seacall
from seacall.dsc.symbols import TELEX_ARQ, TELEX_FEC
from tests.kit.rig import COAST, OTHER, OWN, Rig


def main_menu(rig):
    """Return the rows of the main menu, as the screen shows them."""
    rig.press("menu")
    rows = []
    while (row := next(line[1:] for line in rig.outputs.screen if line[:1] == ">")) not in rows:
        rows.append(row)
        rig.press("down")
    rig.press("cancel")
    return rows


def shake_down(settings):
    """The rig fails at any error that the controller catches."""
    rig = Rig(**settings)
    offers = {"menu": main_menu(rig), "commands": [line.split()[0] for line in rig.type("help")]}
    assert "distress: idle" in rig.type("status")

    # Calls that are meant for a service do no harm without it.
    rig.hear("atis", sender="9244038075")
    rig.hear("individual", to=OWN, sender=OTHER, telecommand=TELEX_ARQ)
    rig.hear("phone-end-ack", to=OWN, sender=COAST)

    rig.hear("distress", sender=OTHER, mode=TELEX_FEC)
    assert rig.outputs.alarm == "distress" and rig.shows("DISTRESS ALERT")

    rig.set("guard")
    rig.hold("distress", 3.2)
    rig.run(1)
    assert rig.outputs.ptt and any(rig.outputs.audio) and rig.kinds()[0] == "distress"
    return offers


if __name__ == "__main__":
    print(json.dumps({"firmware": seacall.__path__[0]} | shake_down(json.loads(sys.argv[1]))))
