"""Radios as people name them, and what a buyer should know of each."""

import re

from seacall.radio.models import MODELS
from seacall_host.formats.validation import suggestion, word

USB_ONLY = ("icom-ic705", "yaesu-ft891")  # a microcontroller cannot reach their CAT
OWN_DSC = ("icom-m802", "icom-m803")

# Other names on a front panel, for the same commands.
_VARIANTS = {
    "yaesu-ft991": ("ft991a",),
    "yaesu-ft450": ("ft450d",),
    "yaesu-ft817": ("ft817nd",),
    "yaesu-ft818": ("ft818nd",),
    "yaesu-ft857": ("ft857d",),
    "yaesu-ft897": ("ft897d",),
    "kenwood-ts480": ("ts480hx", "ts480sat"),
    "kenwood-ts50s": ("ts50",),
    "icom-ic706mk2g": ("ic706mkiig",),
    "dra818": ("dra818v",),
    "sa818": ("sa818s",),
}


def _squeezed(text: str) -> str:
    """Leave out the maker, Icom's prefix, and all but letters and digits."""
    letters = re.sub(r"[\W_]", "", text.lower())
    return re.sub(r"^(icom|kenwood|yaesu|elecraft|nicerf|dorji)?(ic)?", "", letters)


_NAMES = {_squeezed(each): name for name in MODELS for each in (name, *_VARIANTS.get(name, ()))}


def model_name(text: str) -> str:
    """Return the name in `MODELS` for `M710`, `IC-M710`, `Icom IC-M710` and the like."""
    if not (written := word(text)):
        return ""
    if name := _NAMES.get(_squeezed(written)):
        return name
    hint = suggestion(written, MODELS) or "; `seacall radios` lists them"
    raise ValueError(f"there is no radio named {written!r}{hint}")


def why_not_on_pico(name: str) -> str:
    """Return why a microcontroller cannot work this radio, or nothing if it can."""
    if name in USB_ONLY:
        return (
            f"the {MODELS[name].title} has CAT only on USB, which a Pico cannot reach: use a Linux"
            " computer, or choose the radio `manual`"
        )
    return "a Pico cannot reach rigctld: use a Linux computer" if name == "rigctld" else ""
