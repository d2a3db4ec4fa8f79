"""From the library's JSON to dataclasses, by their annotations."""
import dataclasses
import functools
import typing
from typing import Any, Callable, Type, TypeVar, Union

import numpy
from numpy.typing import NDArray

Array = NDArray[numpy.float64]
Record = TypeVar("Record")


def from_json(kind: Type[Record], value: Any) -> Record:
    """Keys that `kind` lacks are ignored, and fields that `value` lacks are None."""
    return _converter(typing.cast(Any, kind))(value)


@functools.lru_cache(maxsize=None)
def _converter(kind: Any) -> Callable[[Any], Any]:
    origin, arguments = typing.get_origin(kind), typing.get_args(kind)
    if origin is numpy.ndarray:
        return lambda value: numpy.array(value, dtype=numpy.float64)
    if origin is Union:
        present = _converter(arguments[0])
        return lambda value: None if value is None else present(value)
    if origin is list:
        item = _converter(arguments[0])
        return lambda values: [item(value) for value in values]
    if dataclasses.is_dataclass(kind):
        fields = {name: _converter(hint) for name, hint in typing.get_type_hints(kind).items()}
        return lambda value: kind(**{name: convert(value.get(name)) for name, convert in fields.items()})
    return lambda value: value
