"""A measurement as a table, for a spreadsheet and for the clipboard."""
from typing import Any, Iterator, List, Tuple, Union

from .measurement import Measurement, Row

Cell = Union[str, float, None]
TENSOR_ENTRIES = ((0, 0), (1, 1), (2, 2), (0, 1), (0, 2), (1, 2))
POWERS = "⁰¹²³⁴⁵"


def unit(measurement: Measurement, length: int = 0, mass: int = 0) -> str:
    """The unit with these powers; that of the mass is 0 or 1."""
    lengths = measurement.units["length"] + (POWERS[abs(length)] if abs(length) > 1 else "") if length else ""
    return ("/" if length < 0 else "·").join(filter(None, (measurement.units["mass"] * mass, lengths)))


def inertia_unit(measurement: Measurement, row: Row) -> str:
    if row.quantities["mass"]:
        return unit(measurement, 2, 1)
    return unit(measurement, 4 if row.quantities["volume"] is None else 5)


def table(measurement: Measurement) -> List[List[Cell]]:
    """The headings, a line for each object, the total, and then the messages."""
    lines = [list(_cells(measurement, row)) for row in (*measurement.rows, measurement.total)]
    headings: List[Cell] = [heading for heading, _ in lines[0]]
    remarks: List[List[Cell]] = [[f"{severity}: {text}"] for severity, text in measurement.messages]
    return [headings, *([cell for _, cell in line] for line in lines), *remarks]


def tab_separated(measurement: Measurement) -> str:
    return "".join("\t".join(map(_pasted, line)) + "\n" for line in table(measurement))


def _pasted(cell: Cell) -> str:
    if not isinstance(cell, str):
        return "" if cell is None else repr(cell)
    text = " ".join(cell.split())
    return "'" + text if text.startswith(("=", "+", "-", "@", '"')) else text


def _cells(measurement: Measurement, row: Row) -> Iterator[Tuple[str, Any]]:
    own, material, moments = row.quantities, row.material or {}, row.moments
    yield "Object", row.name
    yield f"Volume ({unit(measurement, 3)})", own["volume"]
    yield f"Area ({unit(measurement, 2)})", own["area"]
    yield f"Mass ({unit(measurement, mass=1)})", own["mass"] and own["mass"]["mass"]
    yield "Material", material.get("name")
    yield f"Density ({unit(measurement, -3, 1)})", material.get("density")
    for i, axis in enumerate("xyz"):
        yield f"Centre {axis} ({unit(measurement, 1)})", moments and moments["centroid"][i]
    yield "Inertia unit", moments and inertia_unit(measurement, row)
    for i, j in TENSOR_ENTRIES:
        yield f"I{'xyz'[i]}{'xyz'[j]}", moments and moments["inertia"][i][j]
    for i in range(3):
        yield f"I{i + 1}", moments and moments["principal"]["moments"][i]
    for i in range(3):
        for j, axis in enumerate("xyz"):
            yield f"Axis {i + 1} {axis}", moments and moments["principal"]["axes"][i][j]
    yield "Relative error", row.error
    yield f"FreeCAD's volume ({unit(measurement, 3)})", row.freecad_volume if row.freecad_differs else None
