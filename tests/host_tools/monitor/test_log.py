"""The log, and what is read from it: pairs, searches, ranges and CSV."""

import csv
import io
import sqlite3
from contextlib import closing

import pytest

from seacall_host.errors import InputError
from seacall_host.formats import call_fields
from seacall_host.monitor import log as log_module
from seacall_host.monitor import pairing
from seacall_host.monitor.entry import Entry
from seacall_host.monitor.log import FILE, Log
from seacall_host.monitor.names import Names
from seacall_host.monitor.views import ROWS, Views
from tests.kit.web.monitor import entry, logged

ALBA, BRISA, COAST, OTHER_COAST = "200123456", "200654321", "002009990", "002009991"


@pytest.fixture
def log(tmp_path):
    with closing(Log(tmp_path)) as opened:
        opened.query("PRAGMA synchronous = OFF")
        yield opened


def keep(log, *entries):
    log.add(entries)
    log.save()
    return entries


def fill_the_disk(log):
    log.query("PRAGMA max_page_count = 1")  # which SQLite raises to the present size


def many(first, count):
    one = entry(0, "test")
    return [one._replace(number=number) for number in range(first, first + count)]


def pairs(log, *entries):
    return [[each.number for each in pairing.partners(log, one)] for one in keep(log, *entries)]


def found(views, **query):
    return [row["entry"] for row in views.table(query)["rows"]]


def names(tmp_path, *lines):
    (tmp_path / "names.csv").write_text("\n".join(["Name,MMSI", *lines]), "utf-8")
    return Names(tmp_path / "names.csv")


def test_calls_wait_for_a_full_disk_and_are_found_meanwhile(log, tmp_path):
    keep(log, entry(1, "test", sender=ALBA, to=COAST))
    fill_the_disk(log)
    log.silenced = 1
    keep(log, entry(2, "test-ack", sender=COAST, to=ALBA), *many(3, 30))
    assert ("full" in log.fault, log.waiting, len(logged(tmp_path))) == (True, 31, 1)
    table = Views(log, Names(), None).table({})
    assert (table["total"], table["rows"][-1]["partners"][0]["entry"]) == (32, 2)
    log.query("PRAGMA max_page_count = 1000")
    log.save()
    assert (log.fault, log.waiting, len(logged(tmp_path))) == ("", 0, 32)
    with closing(Log(tmp_path)) as again:
        assert (again.silenced, again.last_number) == (1, 32)


def test_distress_is_the_last_to_be_lost(log, monkeypatch):
    monkeypatch.setattr(log_module, "MOST_WAITING", 20)
    fill_the_disk(log)
    keep(log, entry(1, "distress"), *many(2, 29))
    assert log.lost == 10
    assert found(Views(log, Names(), None)) == [*range(30, 11, -1), 1]


def test_calls_wait_while_another_program_has_locked_the_log(log, tmp_path):
    log.query("PRAGMA busy_timeout = 0")
    with closing(sqlite3.connect(tmp_path / FILE)) as other:
        other.execute("BEGIN EXCLUSIVE")
        keep(log, entry(1, "test"))
        assert "locked" in log.fault
    log.save()
    assert logged(tmp_path) == [("test",)]


def test_a_file_that_is_not_our_log_is_refused_and_left_alone(tmp_path):
    with closing(sqlite3.connect(tmp_path / FILE)) as other:
        other.execute("CREATE TABLE recipes (name)")
    for data in ((tmp_path / FILE).read_bytes(), b"not a database" * 100):
        (tmp_path / FILE).write_bytes(data)
        with pytest.raises(InputError, match=r"cannot use .* as the log"):
            Log(tmp_path)
        assert (tmp_path / FILE).read_bytes() == data


def test_an_answer_pairs_only_with_its_own_call(log):
    assert pairs(
        log,
        entry(1, "test", 0, sender=ALBA, to=COAST),
        entry(2, "test", 5, sender=BRISA, to=COAST),
        entry(3, "test-ack", 10, sender=OTHER_COAST, to=BRISA),
        entry(4, "test-ack", 15, sender=COAST, to=ALBA),
        entry(5, "polling-ack", 20, sender=COAST, to=BRISA),
        entry(6, "test-ack", 25, "bad", sender=COAST, to=BRISA),
        entry(7, "test-ack", 700, sender=COAST, to=BRISA),
        entry(8, "test", 700, sender=BRISA, to=COAST),
    ) == [[4], [], [], [1], [], [], [], []]


def test_a_refusal_pairs_though_it_was_logged_first(log):
    refusal = entry(1, "unable", 9, sender=BRISA, to=ALBA)
    assert pairs(log, refusal, entry(2, "individual", sender=ALBA, to=BRISA)) == [[2], [1]]


def test_distress_traffic_pairs_by_the_ship_in_distress(log):
    assert pairs(
        log,
        entry(1, "distress", 0, sender=ALBA),
        entry(2, "distress", 7, sender=ALBA),
        entry(3, "distress", 9, sender=BRISA),
        entry(4, "distress-relay", 30, sender=BRISA, to=COAST, casualty=ALBA),
        entry(5, "distress-ack", 90, sender=COAST, casualty=ALBA),
        entry(6, "distress-ack", 99, sender=COAST, casualty=ALBA),
        entry(7, "distress-relay-ack", 120, sender=COAST, to=BRISA, casualty=ALBA),
        entry(8, "distress-cancel", 300, sender=ALBA),
        entry(9, "distress", 400, sender=ALBA),
    ) == [[5, 8], [5, 8], [], [7], [2], [2], [4], [2], []]


def test_searches(log, tmp_path):
    message = {"heard": "2026-06-22T01:00:00Z", "source": "radio", "text": "WRECK OFF DUENE"}
    keep(
        log,
        entry(1, "distress", sender=ALBA, nature="fire"),
        entry(2, "test", sender="257000000", to=COAST, khz=8414.5),
        entry(3, "individual", sender=BRISA, to=ALBA, category="urgency"),
        Entry(4, "NAVTEX EA39", message),
    )
    views = Views(log, names(tmp_path, f"Årvak,{ALBA}"), None)
    for words, numbers in {
        "": [4, 3, 2, 1],
        "åRV": [3, 1],
        "årvak FIRE": [1],
        "norway 8414.5": [2],
        "002-009-990": [2],
        "2026-06-22 wreck": [4],
        "%": [],
        "o'clock": [],
    }.items():
        assert found(views, words=words) == numbers, words
    shows = ("distress", "safety", "no-tests", "text")
    assert [found(views, show=show) for show in shows] == [[1], [3], [4, 3, 1], [4]]
    with pytest.raises(InputError, match="show is one of"):
        views.table({"show": "some"})


def test_pages_and_the_export_miss_nothing_that_was_heard_in_the_same_second(log, monkeypatch):
    monkeypatch.setattr(log_module, "_CHUNK", 7)
    keep(log, *many(1, ROWS + 3))
    views = Views(log, Names(), None)
    assert found(views) + found(views, before="4") == list(range(ROWS + 3, 0, -1))
    assert [row["entry"] for row in exported(views)] == [str(n) for n in range(1, ROWS + 4)]


def test_a_relayed_position_is_the_casualtys_and_has_its_range(log):
    keep(
        log,
        entry(1, "distress", sender=ALBA, position="50,7"),
        entry(2, "distress-relay", 60, sender=BRISA, casualty=ALBA, position="53,7"),
    )
    [mark] = Views(log, Names(), call_fields.position("54,7")).table({})["marks"]
    assert (mark["ship"], mark["range_nm"], mark["bearing_deg"]) == (ALBA, 60, 180)


def exported(views):
    return list(csv.DictReader(io.StringIO(b"".join(views.csv({})).decode("utf-8-sig"))))


def test_text_stays_text_in_a_spreadsheet(log, tmp_path):
    message = {"heard": "2026-06-22T01:00:00Z", "source": "@radio", "text": "\n =1+1\nGALE"}
    keep(
        log,
        entry(1, "distress-relay", sender=BRISA, to=COAST, casualty=ALBA, position="-33,-70"),
        entry(2, "distress-relay-ack", sender=COAST, to=BRISA, casualty=ALBA),
        Entry(3, "NAVTEX EA39", message),
    )
    known = names(tmp_path, f"=2+2,{BRISA}", f"007,{COAST}", f'"Ål;=3+3",{ALBA}')
    relay, _, text = exported(Views(log, known, None))
    columns = ("from_name", "to_name", "casualty_name", "to", "lat", "paired_with")
    assert [relay[name] for name in columns] == [
        *("'=2+2", "'007", "Ål;'=3+3", "002-009-990", "-33.0", "2")
    ]
    assert (text["text"], text["source"]) == ("'=1+1 GALE", "'@radio")
