import pytest

from seacall.nbdp.alphabet import END
from seacall.nbdp.fec.navtex import Framer
from seacall.services.navtex.log import NavtexLog
from tests.kit.memory_files import MemoryFiles
from tests.kit.rig import Rig


def framed(text):
    framer = Framer()
    framer.feed(text + END)
    return [(each.id, each.lines, each.is_complete) for each in framer.messages]


@pytest.mark.parametrize(
    "text",
    [
        "\r\nZCZC EA39\r\nGALE\r\nNNNN\r\n\n",
        "**ZC*C EA39\r\nGALE\r\nNN*N\r\n",
        "ZCZC*EA39**GALE NNNN",
    ],
)
def test_a_frame_is_found_though_it_is_damaged(text):
    assert framed(text) == [("EA39", ["GALE"], True)]


def test_text_outside_a_frame_and_a_frame_with_no_end():
    assert framed("FOG\r\nNNNN\r\nZCZC EA01\r\nONE\r\nZCZC EA02\r\n\r\nTWO\r\n\r\n2") == [
        (None, ["FOG"], True),
        ("EA01", ["ONE"], False),
        ("EA02", ["TWO", "", "2"], False),
    ]


def test_endless_text_takes_bounded_memory():
    assert max(sum(map(len, lines)) for _, lines, _ in framed("A" * 20_000)) < 5200


def test_the_last_200_messages_are_kept_whole():
    files = MemoryFiles()
    log = NavtexLog(files)
    for number in range(430):
        list(log.add({"id": number}, [str(number)] * (number % 30)))
    log = NavtexLog(files)
    kept = [(entry["id"], log.lines(entry)) for entry in log.entries()]
    assert kept == [(number, [str(number)] * (number % 30)) for number in range(230, 430)]


def test_a_message_that_a_power_cut_broke_off_leaves_no_trace():
    files = MemoryFiles()
    list(NavtexLog(files).add({}, ["FIRST"]))
    cut_off = NavtexLog(files).add({}, ["LOST"] * 30)
    next(cut_off), next(cut_off)
    log = NavtexLog(files)
    list(log.add({}, ["SECOND"]))
    assert [log.lines(entry) for entry in log.entries()] == [["FIRST"], ["SECOND"]]


def shown(rig, lost, id="EA01", end="NNNN"):
    before = len(rig.console)
    text = "*" * lost + "X" * (100 - lost)
    rig.controller.watch.services.get("navtex").framer.feed(
        f"ZCZC {id}\r\n{text}\r\n{end}\r\n{END}"
    )
    rig.run(1)
    return len(rig.console) > before


def test_a_copy_is_taken_only_if_the_one_in_hand_is_poor_and_it_is_better():
    rig = Rig(navtex=True)
    copies = [shown(rig, lost) for lost in (34, 33, 33, 10, 20, 4, 0)]
    assert copies == [False, True, False, True, False, True, False]


def test_a_whole_copy_replaces_one_that_was_cut_short():
    rig = Rig(navtex=True)
    assert [shown(rig, 0, end=""), shown(rig, 1), shown(rig, 0)] == [True, True, False]


def test_an_identity_is_forgotten_after_66_hours():
    rig = Rig(navtex=True)
    assert shown(rig, 0)
    rig.skip(60 * 3600)
    assert not shown(rig, 0)
    rig.skip(7 * 3600)
    assert shown(rig, 0)


def test_search_and_rescue_sounds_however_poor_the_copy():
    rig = Rig(navtex=True)
    assert shown(rig, 60, "ED*1") and rig.outputs.alarm == "urgency"


def test_a_word_that_is_nearly_zczc_starts_no_message():
    text = "OPADY DESZCZU ORAZ MGLA"
    assert framed(f"ZCZC JA39\r\n{text}\r\nNNNN\r\n") == [("JA39", [text], True)]
