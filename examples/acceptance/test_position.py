"""ITU-R M.493-16 Annex 1 §8.1.2, §8.1.3 and §12.7: an alert carries the position from NMEA."""

import pytest

NORTH_EAST = "$GPRMC,123519,A,4807.000,N,01131.000,E,022.4,084.4,210626,,,A*79"
SOUTH_WEST = "$GPRMC,235910,A,3330.000,S,07145.000,W,000.0,000.0,210626,,,A*76"
NO_FIX = "$GPRMC,123519,V,4807.000,N,01131.000,E,022.4,084.4,210626,,,N*61"
DAMAGED = NORTH_EAST.replace("4807", "4907")  # so its checksum is wrong


@pytest.mark.parametrize(
    ("sentence", "lat", "lon", "utc"),
    [(NORTH_EAST, 48 + 7 / 60, 11 + 31 / 60, "12:35"), (SOUTH_WEST, -33.5, -71.75, "23:59")],
    ids=["north and east", "south and west"],
)
def test_an_alert_has_the_position_and_the_time_of_the_fix(
    unit, send_alert, sentence, lat, lon, utc
):
    unit.nmea(sentence)
    alert = send_alert()
    assert (alert["lat"], alert["lon"]) == pytest.approx((lat, lon), abs=0.0001)
    assert alert["utc"] == utc


def test_with_no_valid_fix_an_alert_has_nines_and_eights(unit, send_alert):
    unit.nmea(NO_FIX)
    unit.nmea(DAMAGED)
    alert = send_alert()
    assert alert["symbols"][7:14] == [99, 99, 99, 99, 99, 88, 88]
