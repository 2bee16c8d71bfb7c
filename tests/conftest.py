"""Rules for the whole suite."""

import signal

import pytest

import seacall_host  # noqa: F401  (first, so that the firmware's kernels run compiled)

# A shell's background job ignores Ctrl-C, and so would each command that a test stops with it.
signal.signal(signal.SIGINT, signal.default_int_handler)


def pytest_collection_modifyitems(items):
    """Leave the tests of MicroPython's own behaviour to its runner."""
    items[:] = [item for item in items if not item.get_closest_marker("micropython_only")]


def _refuse_excuses(report):
    if report.skipped or hasattr(report, "wasxfail"):
        vars(report).pop("wasxfail", None)
        report.outcome = "failed"
        report.longrepr = f"a test must pass or fail, never skip or xfail: {report.longrepr}"
    return report


@pytest.hookimpl(wrapper=True, tryfirst=True)
def pytest_runtest_makereport():
    return _refuse_excuses((yield))


@pytest.hookimpl(wrapper=True, tryfirst=True)
def pytest_make_collect_report():
    return _refuse_excuses((yield))
