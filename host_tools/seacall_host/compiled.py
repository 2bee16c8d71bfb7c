"""Runs the firmware's viper kernels at full speed on the host, compiled from the same source."""

import hashlib
from collections.abc import Callable
from functools import cache
from pathlib import Path
from types import ModuleType
from typing import Any, TypeVar, cast

from seacall.dsp.kernel import micropython

Function = TypeVar("Function", bound=Callable[..., Any])

_OWNERS: list[object] = []  # of machine code that is called directly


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


@cache
def skip_type_checks(*modules: ModuleType) -> None:
    """Have these modules call their kernels' machine code directly, for the rest of the process.

    numba finds the types of the arguments anew for each call, which takes longer than a small
    kernel does. Here the first call settles them. So this is only for kernels that are always
    given the firmware's own buffers, and that no compiled loop calls.
    """
    from numba.extending import is_jitted

    for module in modules:
        for name, value in list(vars(module).items()):
            if is_jitted(value):
                setattr(module, name, _settled_by_first_call(module, name, value))


def _settled_by_first_call(module: ModuleType, name: str, kernel: Any) -> Callable[..., int]:
    import numba

    def first_call(*arguments: object) -> int:
        code: Callable[..., int] = kernel.compile(tuple(map(numba.typeof, arguments)))
        setattr(module, name, code)
        return code(*arguments)

    _OWNERS.append(kernel)
    return first_call


def _compile(kernel: Callable[..., int], fastmath: bool | set[str] = False) -> Callable[..., int]:
    import numba  # slow to import, so a command that needs no modem goes without

    try:
        fast: Callable[..., int] = numba.njit(kernel, cache=True, fastmath=fastmath)
    except RuntimeError:  # numba found nowhere to write its cache
        fast = numba.njit(kernel, fastmath=fastmath)
    return fast
