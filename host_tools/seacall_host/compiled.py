"""Runs the firmware's viper kernels at full speed on the host, compiled from the same source."""

import hashlib
from collections.abc import Callable
from pathlib import Path
from types import ModuleType
from typing import Any, TypeVar, cast

from seacall.dsp.kernel import micropython

Function = TypeVar("Function", bound=Callable[..., Any])


def install() -> None:
    micropython.compile_with(_compile)


def compiled(function: Function) -> Function:
    """Compile one of the host's own loops."""
    return cast(Function, _compile(function))


def compiled_in_any_order(function: Function) -> Function:
    """As `compiled`, but sums of floats may be regrouped, so that several are made at once."""
    return cast(Function, _compile(function, fastmath={"reassoc", "contract"}))


def compiled_with(*modules: ModuleType) -> Callable[[Function], Function]:
    """Compile a loop that uses the kernels or constants of these modules.

    numba's cache watches only a function's own file, so it would keep old kernels after an
    upgrade. It files each function under its name, which therefore gets the modules' digest.
    """
    sources = b"".join(Path(str(module.__file__)).read_bytes() for module in modules)

    def decorate(function: Function) -> Function:
        function.__qualname__ += "_" + hashlib.sha256(sources).hexdigest()[:12]
        return compiled(function)

    return decorate


def _compile(kernel: Callable[..., int], fastmath: bool | set[str] = False) -> Callable[..., int]:
    import numba  # slow to import, so a command that needs no modem goes without

    try:
        fast: Callable[..., int] = numba.njit(kernel, cache=True, fastmath=fastmath)
    except RuntimeError:  # numba found nowhere to write its cache
        fast = numba.njit(kernel, fastmath=fastmath)
    return fast
