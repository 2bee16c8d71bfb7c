"""An entry of a unit's log, as a line to read and as a row for a spreadsheet."""

from typing import Any

from seacall.dsc import layouts
from seacall.dsc.reception import OK, Reception
from seacall.dsc.words import khz_text
from seacall.nav.calendar import civil
from seacall.radio import plan
from seacall_host.formats import report, spreadsheet

COLUMNS = (
    *("number", "date", "utc", "what", "khz", "check", "kind", "category"),
    *("from", "to", "casualty", "nature", "lat", "lon", "position_utc", "text", "symbols"),
    "clock",
)


def line(entry: dict[str, Any]) -> str:
    is_by_computer = entry.get("clock") == "computer"
    return _line(entry) + ("  [time from the computer's clock]" if is_by_computer else "")


def _line(entry: dict[str, Any]) -> str:
    start = f"{_date(entry) or '????-??-??'} {_time(entry) or '??:??:??'} {entry['what']:<8}"
    if "symbols" not in entry:
        return f"{start} {_text(entry)}"
    where = "channel 70" if entry["hz"] == plan.CHANNEL_70.rx_hz else khz_text(entry["hz"]) + " kHz"
    mark = "" if entry["check"] == OK else f"[{entry['check']}] "
    return f"{start} {where:>11}  {mark}{_text(entry)}"


def row(entry: dict[str, Any]) -> dict[str, Any]:
    cells = {"number": entry["n"], "date": _date(entry), "utc": _time(entry)}
    cells |= {"what": entry["what"], "text": _text(entry), "clock": entry.get("clock")}
    if "symbols" in entry:
        reception = Reception(entry["symbols"], entry["check"], entry["expansion"])
        fields = report.fields(reception, _band(entry))
        cells |= {name: fields.get(name) for name in ("check", "kind", "category", "nature")}
        cells |= {
            name: spreadsheet.identity(fields.get(name)) for name in ("from", "to", "casualty")
        }
        cells |= {"lat": fields["lat"], "lon": fields["lon"], "position_utc": fields["utc"]}
        cells["khz"] = entry["hz"] / 1000
        cells["symbols"] = " ".join("?" if each is None else str(each) for each in entry["symbols"])
    return {name: spreadsheet.harmless(cell) for name, cell in cells.items()}


def _text(entry: dict[str, Any]) -> str:
    if "symbols" not in entry:
        return " ".join(str(entry["text"]).split())
    return report.sentence(layouts.decode(entry["symbols"], entry["expansion"]))


def _band(entry: dict[str, Any]) -> str:
    return "vhf" if entry["hz"] > 30_000_000 else "hf"


def _date(entry: dict[str, Any]) -> str:
    return "" if entry["day"] is None else "{:04d}-{:02d}-{:02d}".format(*civil(entry["day"]))


def _time(entry: dict[str, Any]) -> str:
    seconds = entry["utc_s"]
    if seconds is None:
        return ""
    return f"{seconds // 3600:02d}:{seconds // 60 % 60:02d}:{seconds % 60:02d}"
