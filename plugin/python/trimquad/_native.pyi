from typing import Any

version: str


class Model:
    ...


def read_model(file: bytes, shown: bytes, options: dict[str, Any]) -> Model: ...
def report(model: Model, options: dict[str, Any]) -> tuple[bytes, list[dict[str, Any]]]: ...
