from datetime import date, timedelta

from seacall.nav.calendar import civil, day_number

EPOCH = date(2000, 1, 1)


def test_every_day_agrees_with_datetime():
    for day in range((date(1980, 1, 1) - EPOCH).days, (date(2100, 1, 1) - EPOCH).days):
        expected = (EPOCH + timedelta(day)).timetuple()[:3]
        assert civil(day) == expected
        assert day_number(*expected) == day


def test_a_date_that_does_not_exist_has_no_number():
    for wrong in ((2027, 2, 29), (2028, 2, 30), (2026, 12, 32), (2026, 0, 1), (2100, 1, 1)):
        assert day_number(*wrong) is None
