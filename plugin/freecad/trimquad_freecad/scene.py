"""The file that hands shapes to the program, as adapters/files/src/scene.cpp describes it."""
import json
from collections import Counter
from dataclasses import dataclass
from typing import Any, Dict, List, Tuple

import FreeCAD

from .materials import Material, material_of
from .selection import Item

VERSION = 1


@dataclass
class _Part:
    index: int
    shape: Any
    freecad_volume: float


class Scene:
    def __init__(self, name: str, fallback: Material) -> None:
        self.name = name
        self.freecad_volumes: Dict[str, float] = {}
        """In mm³, by the unique name of each placement, in their order."""
        self.has_solids = False
        self._fallback = fallback
        self._parts: List[Dict[str, Any]] = []
        self._placements: List[Dict[str, Any]] = []
        self._known: Dict[Tuple[str, Material], List[_Part]] = {}
        self._repeats: Counter = Counter()

    def add(self, item: Item) -> None:
        shape = item.shape()
        # FreeCAD puts a link's scale into the geometry, so what is taken off here is rigid.
        move, shape.Placement = shape.Placement, FreeCAD.Placement()
        part = self._part(shape, item.path.last.getLinkedObject(True), material_of(item.path.objects) or self._fallback)
        name = self._unique(item.label())
        self._placements.append({"name": name, "part": part.index, "matrix": move.toMatrix().A[:12]})
        self.freecad_volumes[name] = part.freecad_volume

    def text(self) -> bytes:
        return json.dumps({"trimquad_scene": VERSION, "name": self.name, "parts": self._parts,
                           "placements": self._placements}).encode()

    def _part(self, shape: Any, source: Any, material: Material) -> _Part:
        candidates = self._known.setdefault((source.FullName, material), [])
        for part in candidates:
            if part.shape.isPartner(shape):
                return part
        solids = shape.Solids
        self.has_solids |= bool(solids)
        candidates.append(_Part(len(self._parts), shape, sum(solid.Volume for solid in solids or [shape])))
        self._parts.append({"name": source.Label, "material": material.name, "density": material.density,
                            "brep": shape.exportBrepToString()})
        return candidates[-1]

    def _unique(self, label: str) -> str:
        name = label
        while name in self.freecad_volumes:
            self._repeats[label] += 1
            name = f"{label} ({self._repeats[label] + 1})"
        return name
