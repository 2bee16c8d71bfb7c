"""Short versions of the runs in `tests/soak/`."""

import pytest

from tests.kit.reliability import scaling
from tests.kit.reliability.long_watch import keep_watch


@pytest.mark.peer
def test_four_days_across_new_year_in_the_boards_heap():
    result = keep_watch("vhf", 4 * 86_400, every_s=3600, skipping=True)
    assert not result.failures and result.stamps == 96


@pytest.mark.peer
def test_a_longer_recording_takes_no_more_memory(tmp_path):
    short, long = (scaling.decode(tmp_path, minutes) for minutes in (2, 20))
    assert (long.calls, long.missed) == (10, 0)
    assert long.peak_mb - short.peak_mb < 15  # the samples alone are 21 MB more
