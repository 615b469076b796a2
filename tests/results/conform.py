"""Holds a result against its TypedDict."""

from types import UnionType
from typing import Any, Literal, Union, get_args, get_origin, get_type_hints, is_typeddict


def faults(value, kind, place="result"):
    """Each place where the value is not of the type, exactly: a subclass of str is not plain."""
    origin, arguments = get_origin(kind), get_args(kind)
    if is_typeddict(kind) and type(value) is dict:
        hints = get_type_hints(kind)
        yield from (f"{place}.{key} is missing" for key in kind.__required_keys__ - value.keys())
        yield from (f"{place}.{key} has no type" for key in value.keys() - hints.keys())
        for key in value.keys() & hints.keys():
            yield from faults(value[key], hints[key], f"{place}.{key}")
    elif origin in (list, dict) and type(value) is origin:
        for key, item in value.items() if origin is dict else enumerate(value):
            yield from faults(item, arguments[-1], f"{place}.{key}")
    elif origin in (Union, UnionType):
        yield from min((list(faults(value, option, place)) for option in arguments), key=len)
    elif not (
        kind is Any
        or (origin is Literal and value in arguments)
        or type(value) is kind
        or (kind is float and type(value) is int)
    ):
        yield f"{place} is {type(value).__name__}, not {kind}"
