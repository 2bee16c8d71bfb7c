"""The safety rules hold whatever is pressed, heard and broken. A soak searches for longer."""

import pytest

from tests.kit.safety import mutations, voyages


@pytest.mark.slow
@pytest.mark.parametrize("station", voyages.STATIONS)
def test_the_rules_hold(station):
    sent = []
    voyages.search(station, 5, 1, lambda bench: sent.append(bench.counts["call sent", "distress"]))
    assert len(sent) == 5 and (any(sent) or "no MMSI" in station)


@pytest.mark.parametrize("rule", mutations.RULES)
def test_each_mutation_still_fits_the_source(rule):
    assert mutations.mutated_source(rule)


@pytest.mark.slow
@pytest.mark.parametrize("rule", ["It takes two actions", "Only an ok call stops our alert"])
def test_the_properties_can_fail(rule):
    assert "test_the_rules_hold" in mutations.first_failure(rule, mutations.PROPERTIES)
