"""The guard on a unit's identity: changing it must not be easy (M.493, M.1080, M.1159)."""

import argparse
from typing import Any

from seacall_host.errors import InputError
from seacall_host.setup import prompts
from seacall_host.terminal import has_user

_FLAG = "--change-identity"


def add_argument(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        _FLAG, action="store_true", help="change a stored MMSI, X10 or ATIS without being asked"
    )


def of(values: dict[str, Any]) -> tuple[str, int]:
    return values.get("mmsi", ""), values.get("x10", 0)


def confirm(old: dict[str, Any], new: dict[str, Any], allowed: bool) -> None:
    """Raise unless the identity is unchanged, is the unit's first, or is changed on purpose."""
    (old_mmsi, old_x10), (mmsi, x10) = of(old), of(new)
    changes = []
    if old_mmsi and mmsi != old_mmsi:
        changes.append(f"the MMSI from {old_mmsi} to {mmsi or 'none'}")
    if x10 != old_x10:
        changes.append(f"X10, the tenth digit of the address, from {old_x10} to {x10}")
    if _atis(old) != _atis(new):  # M.1159 §2.6
        changes.append(f"ATIS from {_atis(old)} to {_atis(new)}")
    if allowed or not changes:
        return
    what = "changes " + ", and ".join(changes)
    if not has_user():
        raise InputError(f"this {what}; nothing was stored: add {_FLAG} if you mean it")
    prompts.tell(f"\nThis {what}. Other stations know the ship by these digits.")
    if prompts.ask("Type CHANGE to go on:").upper() != "CHANGE":
        raise InputError("the change was not confirmed; nothing was stored")


def _atis(values: dict[str, Any]) -> str:
    if not values.get("atis"):
        return "off"
    if values.get("atis_switch"):
        return f"{values['atis']} with a sea/inland switch"
    return f"{values['atis']}{'' if values.get('inland', True) else ', not sent'}"
