"""The `simulation` fixture. pytest finds it by itself wherever seacall is installed."""

from collections.abc import Callable, Generator
from typing import TYPE_CHECKING, Any

import pytest

if TYPE_CHECKING:
    from seacall_host.api import Simulation

# Not in pytest's stash, which is new in 7.0: this file must load in any user's pytest.
_STARTED: dict[object, list["Simulation"]] = {}


@pytest.fixture
def simulation(request: "pytest.FixtureRequest") -> Callable[[Any], "Simulation"]:
    """Start a seacall Simulation from a path, TOML text or a dictionary.

    Paths start from the test's folder. A test that fails shows the last events and the screens.
    """
    from seacall_host.api import Simulation  # slow to import, and every pytest run loads this file

    def start(scenario: Any) -> Simulation:
        __tracebackhide__ = True
        started = Simulation(scenario, folder=request.path.parent)
        _STARTED.setdefault(request.node, []).append(started)
        return started

    return start


@pytest.hookimpl(hookwrapper=True)  # the older form, for the same reason
def pytest_runtest_makereport(item: pytest.Item) -> Generator[None, Any, None]:
    report = (yield).get_result()
    started = _STARTED.get(item, [])
    if report.failed:
        report.sections += [("seacall simulation", str(each)) for each in started]
    if report.when == "teardown":
        _STARTED.pop(item, None)
