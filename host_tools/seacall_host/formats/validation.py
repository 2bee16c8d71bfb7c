"""The base of the pydantic models that check settings, scenarios and the web page's commands.

Keys and choices may be in any letter case, and a number may be in quotes. The first mistake is
reported in one line that says where it is.
"""

import difflib
import re
from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager
from typing import Annotated, Any, ClassVar, Self

from pydantic import BaseModel, BeforeValidator, ValidationError, ValidationInfo, model_validator

from seacall_host.errors import InputError

Values = dict[str, Any]  # a TOML table or a JSON object, not yet checked

# In place of pydantic's own wording, by its type of error.
_MESSAGES = {
    "missing": "{key} is missing",
    "string_type": "{key} must be text in quotes, not {input!r}",
    "bool_parsing": "{key} must be true or false, not {input!r}",
    "int_from_float": "{key} must be a whole number, not {input}",
    "dict_type": "each {key} must be a table that starts with [[{key}]]",
    "value_error": "{ctx[error]}",
}


class Model(BaseModel, defer_build=True):
    scope: ClassVar[str] = ""  # ends the message about an unknown key, as in " for a ship"

    @classmethod
    def read(cls, values: Values, where: str) -> Self:
        with located(where):
            return cls.model_validate(values)

    @classmethod
    def check_keys(cls, keys: Collection[str]) -> None:
        refuse_unknown(keys, cls.model_fields, cls.scope)

    @model_validator(mode="before")
    @classmethod
    def _known_keys(cls, values: Values) -> Values:
        values = lower_keys(values)
        cls.check_keys(values)
        return values

    def has(self, key: str) -> bool:
        """Tell whether the key was given, and not left to its default."""
        return key in self.model_fields_set


@contextmanager
def located(where: str) -> Iterator[None]:
    """Report a mistake in the block as an InputError whose message starts with `where`."""
    try:
        yield
    except (ValueError, InputError) as error:
        raise InputError(f"{where}: {explain(error)}") from None


def explain(error: Exception) -> str:
    if not isinstance(error, ValidationError):
        return str(error)
    first = error.errors()[0]
    key = first["loc"][0] if first["loc"] else ""
    return _MESSAGES.get(first["type"], "{key}: {msg}").format(key=key, **first)


def lower_keys(values: Values) -> Values:
    lowered: Values = {}
    for key, value in values.items():
        if key.lower() in lowered:
            raise ValueError(f"{key!r} is given twice")
        lowered[key.lower()] = value
    return lowered


def refuse_unknown(keys: Iterable[str], known: Collection[str], scope: str = "") -> None:
    for key in keys:
        if key not in known:
            raise ValueError(f"there is no key {key!r}{scope}{suggestion(key, known)}")


def suggestion(word: str, known: Iterable[str]) -> str:
    """Return "; did you mean ...?" if one of `known` is close to `word`."""
    close = difflib.get_close_matches(word, list(known), n=1)
    return f"; did you mean {close[0]!r}?" if close else ""


def number(name: str | None, value: Any, low: float, high: float) -> float:
    """Check a range. pydantic's own check would take `true` for 1, and name only one limit."""
    if isinstance(value, str) and re.fullmatch(r" *[-+]?\d+(\.\d+)? *", value):
        value = float(value)
    if type(value) not in (int, float) or not low <= value <= high:
        raise ValueError(f"{name} must be a number from {low} to {high}, not {value!r}")
    return float(value)


def between(low: float, high: float) -> BeforeValidator:
    return BeforeValidator(lambda value, info: number(info.field_name, value, low, high))


def one_of(*choices: str) -> BeforeValidator:
    def check(value: Any, info: ValidationInfo) -> str:
        if word(value) in choices:
            return word(value)
        raise ValueError(f"{info.field_name} must be one of {', '.join(choices)}, not {value!r}")

    return BeforeValidator(check)


def word(value: Any) -> str:
    return str(value).strip().lower()


def listed(value: Any) -> list[Any]:
    """Let a single item stand for a list of one."""
    return value if isinstance(value, list) else [value]


Flag = Annotated[bool, BeforeValidator(word)]
Band = Annotated[str, one_of("hf", "vhf")]
Tables = Annotated[list[Values], BeforeValidator(listed)]
