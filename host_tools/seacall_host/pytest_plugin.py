"""The `simulation` fixture. pytest finds it by itself wherever seacall is installed."""

from collections.abc import Callable, Generator
from typing import TYPE_CHECKING, Any

import pytest

if TYPE_CHECKING:
    from seacall_host.api import Simulation

_STARTED = pytest.StashKey[list["Simulation"]]()


@pytest.fixture
def simulation(request: pytest.FixtureRequest) -> Callable[[Any], "Simulation"]:
    """Start a seacall Simulation from a path, TOML text or a dictionary.

    Paths start from the test's folder. A test that fails shows the last events and the screens.
    """
    from seacall_host.api import Simulation  # slow to import, and every pytest run loads this file

    def start(scenario: Any) -> Simulation:
        __tracebackhide__ = True
        started = Simulation(scenario, folder=request.path.parent)
        request.node.stash.setdefault(_STARTED, []).append(started)
        return started

    return start


@pytest.hookimpl(hookwrapper=True)  # the older form, as this must load in any user's pytest
def pytest_runtest_makereport(item: pytest.Item) -> Generator[None, Any, None]:
    report = (yield).get_result()
    started = item.stash.get(_STARTED, [])
    if report.failed:
        report.sections += [("seacall simulation", str(each)) for each in started]
    if report.when == "teardown":
        started.clear()  # pytest keeps its items to the end of the session
