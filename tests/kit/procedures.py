"""Finds the firmware's procedures, those of the services included."""

import importlib
import pkgutil

from seacall import services, station
from seacall.station.procedure import Procedure


def _descendants(base):
    return [each for child in base.__subclasses__() for each in [child, *_descendants(child)]]


def procedures(base=Procedure):
    """Return each subclass of `base` that has a table, in the order of their modules' names."""
    for package in (station, services):
        for module in pkgutil.walk_packages(package.__path__, package.__name__ + "."):
            importlib.import_module(module.name)
    ours = [each for each in _descendants(base) if each.__module__.startswith("seacall.")]
    return sorted((each for each in ours if each.TABLE), key=lambda each: each.__module__)
