"""From a selection to the shapes that it stands for: each once, and at its global placement."""
from dataclasses import dataclass, field
from typing import Any, Dict, Iterable, Iterator, List, Set, Tuple

import Part

from .program import Error

# For each kind of feature, the properties that hold the objects whose material it uses up.
INGREDIENTS = {
    "Part::Boolean": ("Base", "Tool"),
    "Part::MultiFuse": ("Shapes",),
    "Part::MultiCommon": ("Shapes",),
    "Part::Compound": ("Links",),
    "Part::FilletBase": ("Base",),
    "PartDesign::Body": ("BaseFeature",),
    "PartDesign::Feature": ("BaseFeature",),
}

NO_SHAPE = "A mesh, a broken link or a failed feature"

Key = Tuple[str, ...]


@dataclass
class Path:
    """One occurrence of an object: a top-level object, and FreeCAD's subname from there."""
    objects: List[Any]
    steps: List[str] = field(default_factory=list)

    @property
    def subname(self) -> str:
        return "".join(step + "." for step in self.steps)

    @property
    def last(self) -> Any:
        return self.objects[-1]

    def child(self, step: str) -> "Path":
        found = self.objects[0].getSubObject(self.subname + step + ".", retType=1)
        return Path([*self.objects, found], [*self.steps, step])

    def named_steps(self) -> Iterator[Tuple[Any, str]]:
        """Each object that places the next, and its index where it is one element of a collapsed array."""
        yield from (() if is_folder(self.objects[0]) else [(self.objects[0], "")])
        for holder, item, step in zip(self.objects, self.objects[1:], self.steps):
            if not is_folder(item):
                is_indexed = step.isdigit() and item not in getattr(holder.getLinkedObject(True), "ElementList", ())
                yield item, f"[{step}]" if is_indexed else ""

    def key(self) -> Key:
        """The same for all subnames of one occurrence."""
        return tuple(item.FullName + index for item, index in self.named_steps())

    def label(self) -> str:
        return "/".join(item.Label + index for item, index in self.named_steps())


@dataclass
class Item:
    path: Path
    elements: List[str] = field(default_factory=list)
    """Such as Face3; none for the whole object."""

    def shape(self) -> Any:
        top, subname = self.path.objects[0], self.path.subname
        if not self.elements:
            return Part.getShape(top, subname)
        return Part.makeCompound([Part.getShape(top, subname + name, needSubElement=True) for name in self.elements])

    def label(self) -> str:
        return self.path.label() + (f" ({', '.join(self.elements)})" if self.elements else "")


@dataclass
class Selection:
    items: List[Item]
    left_out: Dict[str, List[str]]
    """For each reason, the labels of the objects."""


def is_folder(item: Any) -> bool:
    """A group that has no placement of its own."""
    return item.hasExtension("App::GroupExtension") and not item.hasExtension("App::GeoFeatureGroupExtension")


def holder_of(item: Any) -> Any:
    """The container that places `item`, if any."""
    arrays = (user for user in item.InList if item in getattr(user, "ElementList", ()))
    return next(arrays, None) or item.getParentGeoFeatureGroup()


def path_to(item: Any) -> Path:
    holder = holder_of(item) or item.getParentGroup()
    return Path([item]) if holder is None else path_to(holder).child(item.Name)


def has_faces(item: Any) -> bool:
    linked = item.getLinkedObject(True)
    if not linked.isDerivedFrom("Part::Feature") or linked.isDerivedFrom("Part::Datum") or is_folder(linked):
        return False
    return not linked.Shape.isNull() and linked.Shape.countElement("Face") > 0


def is_broken(item: Any) -> bool:
    return not item.isValid() or (item.isDerivedFrom("App::Link") and item.LinkedObject is None)


def ingredients(item: Any) -> Set[str]:
    """The full names of all that went into `item`."""
    found: Set[str] = set()
    waiting = [item]
    while waiting:
        user = waiting.pop()
        for name in (name for kind, names in INGREDIENTS.items() if user.isDerivedFrom(kind) for name in names):
            value = getattr(user, name)
            for used in value if isinstance(value, list) else [value]:
                if used is not None and used.FullName not in found:
                    found.add(used.FullName)
                    waiting.append(used)
    return found


class Collector:
    def __init__(self) -> None:
        self.items: Dict[Key, Item] = {}
        self.hidden: List[Path] = []
        self.shapeless: List[Path] = []

    def add_pick(self, item: Any, subname: str) -> None:
        steps, _, element = Part.splitSubname(subname)
        path = path_to(item)
        for step in steps.split(".")[:-1]:
            path = path.child(step)
            if path.last is None:
                raise Error(f"{path.objects[-2].Label} holds no '{step}'; select it again.")
        if not element.startswith(("Face", "Shell", "Solid")) or not has_faces(path.last):
            return self.add(path)
        # Where the whole object is there already, it has no elements and keeps none.
        entry = self.items.setdefault(path.key(), Item(path, [element]))
        if entry.elements and element not in entry.elements:
            entry.elements.append(element)

    def add(self, path: Path) -> None:
        linked = path.last.getLinkedObject(True)
        if has_faces(path.last):
            self.items[path.key()] = Item(path)
        elif linked.isDerivedFrom("Mesh::Feature") or is_broken(path.last) or is_broken(linked):
            self.shapeless.append(path)
        elif is_folder(linked) or not linked.isDerivedFrom("Part::Feature"):
            for step in path.last.getSubObjects():
                self.add_if_shown(path, step.rstrip("."))

    def add_if_shown(self, holder: Path, step: str) -> None:
        child = holder.child(step)
        if child.last is None:
            return self.shapeless.append(holder)
        # Negative where the holder leaves it to the child.
        shown = holder.last.isElementVisible(step)
        if shown > 0 or (shown < 0 and child.last.Visibility):
            self.add(child)
        elif has_faces(child.last) or child.last.getSubObjects():
            self.hidden.append(child)

    def finish(self) -> Selection:
        whole = {key: item for key, item in self.items.items() if not item.elements}
        used = {(*key[:-1], name) for key, item in whole.items() for name in ingredients(item.path.last)}

        def is_inside_another(key: Key) -> bool:
            return any(key[:end] in used or (end < len(key) and key[:end] in whole) for end in range(1, len(key) + 1))

        hidden = [path for path in self.hidden if path.key() not in self.items and not is_inside_another(path.key())]
        return Selection([item for key, item in self.items.items() if not is_inside_another(key)], {
            "Hidden": [path.last.Label for path in hidden if not path.last.isDerivedFrom("App::Origin")],
            "Part of another object": [item.label() for key, item in self.items.items() if is_inside_another(key)],
            NO_SHAPE: [path.label() for path in self.shapeless],
        })


def select(picks: Iterable[Any]) -> Selection:
    """Each pick is an object, or a pair of an object and a subname."""
    collector = Collector()
    for pick in picks:
        collector.add_pick(*(pick if isinstance(pick, tuple) else (pick, "")))
    return collector.finish()


def select_visible(document: Any) -> Selection:
    collector = Collector()
    for item in document.Objects:
        if item.Visibility and holder_of(item) is None and item.getParentGroup() is None:
            collector.add(Path([item]))
    collector.hidden.clear()
    return collector.finish()
