"""Many files over a Dask cluster."""
import os
from dataclasses import dataclass
from typing import Any, Iterable, Optional, Union

from ._errors import Error, messages
from ._props import checked, compute
from ._results import Properties
from ._shapes import is_path


@dataclass(frozen=True)
class Row:
    """What became of one file. A partial result has both `properties` and `error`."""
    file: str
    properties: Optional[Properties]
    error: Optional[str]


def map_props(client: Any, files: Iterable[Union[str, "os.PathLike[str]"]], **options: Any) -> list[Row]:
    """Runs props on each file over a `distributed.Client`, and returns a row for each, in their order.

    The workers need trimquad and must see the files under the same paths. Each file is handled in a process of its
    own, on one thread unless `threads` is given, so one that fails, crashes or hangs costs only its own row.
    """
    if is_path(files):
        raise TypeError("files must be a list of paths, not one path")
    names = [os.fsdecode(file) for file in files]
    futures = client.map(_row, names, options=checked({"threads": 1, **options}), pure=False)
    try:
        return [_gathered(name, future) for name, future in zip(names, futures)]
    finally:
        client.cancel(futures)


def _row(file: str, options: dict[str, Any]) -> Row:
    try:
        result = compute(file, options, isolated=True)
    except Error as error:
        return Row(file, None, str(error))
    return Row(file, result, "; ".join(messages(result.diagnostics, "error")) or None)


def _gathered(file: str, future: Any) -> Row:
    # A worker that is lost too often, or one that lacks the package.
    failure = future.exception()
    return future.result() if failure is None else Row(file, None, f"{type(failure).__name__}: {failure}")
