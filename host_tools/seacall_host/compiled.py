"""Runs the firmware's viper kernels at full speed on the host, compiled from the same source."""

from collections.abc import Callable

from seacall.dsp.kernel import micropython


def install() -> None:
    micropython.compile_with(_compile)


def _compile(kernel: Callable[..., int]) -> Callable[..., int]:
    import numba  # slow to import, so a command that needs no modem goes without

    try:
        compiled: Callable[..., int] = numba.njit(kernel, cache=True)
    except RuntimeError:  # numba found nowhere to write its cache
        compiled = numba.njit(kernel)
    return compiled
