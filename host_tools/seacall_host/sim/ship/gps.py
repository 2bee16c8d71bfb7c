"""A GPS receiver on a ship that holds her course and speed."""

import math
from datetime import datetime, timedelta

import pynmea2

from seacall_host.sim.scenario import Track

_PLACES = 10_000  # of a minute of arc


def position_after(track: Track, seconds: float) -> tuple[float, float]:
    """Return the latitude and longitude by mid-latitude sailing, which stops at a pole."""
    run_degrees = track.speed_knots * seconds / 3600 / 60
    course = math.radians(track.course_degrees)
    lat = max(-90.0, min(90.0, track.lat + run_degrees * math.cos(course)))
    lon = track.lon + run_degrees * math.sin(course) / math.cos(math.radians(lat + track.lat) / 2)
    return lat, math.remainder(lon, 360)


def sentences(track: Track, start: datetime, seconds: int) -> bytes:
    """Return the RMC and GGA of the fix at `seconds` after `start`."""
    lat, lon = position_after(track, seconds)
    utc = start + timedelta(seconds=seconds)
    time = f"{utc:%H%M%S}.00"
    place = (*_angle(lat, 2, "NS"), *_angle(lon, 3, "EW"))
    motion = (f"{track.speed_knots:.1f}", f"{track.course_degrees % 360:.1f}")
    rmc = pynmea2.RMC("GP", "RMC", (time, "A", *place, *motion, f"{utc:%d%m%y}", "", "", "A"))
    gga = pynmea2.GGA("GP", "GGA", (time, *place, "1", "09", "0.9", "2.0", "M", "", "M", "", ""))
    return f"{rmc}\r\n{gga}\r\n".encode()


def _angle(angle: float, width: int, hemispheres: str) -> tuple[str, str]:
    degrees, rest = divmod(round(abs(angle) * 60 * _PLACES), 60 * _PLACES)
    return f"{degrees:0{width}d}{rest / _PLACES:07.4f}", hemispheres[angle < 0]
