import sys

import pytest

if "FreeCAD" in sys.modules:
    FreeCAD = sys.modules["FreeCAD"]
    sys.path.append(FreeCAD.getUserMacroDir(True))


@pytest.fixture
def document():
    created = FreeCAD.newDocument("Test")
    created.UndoMode = 1
    yield created
    FreeCAD.closeDocument(created.Name)
    FreeCAD.Units.setSchema(0)


@pytest.fixture
def add(document):
    """Adds an object with the given properties; `at` is its position."""
    def add_object(kind, name, at=None, **properties):
        item = document.addObject(kind, name)
        for key, value in properties.items():
            setattr(item, key, value)
        if at is not None:
            item.Placement.Base = FreeCAD.Vector(*at)
        document.recompute()
        return item
    return add_object


@pytest.fixture
def fake_program(tmp_path, monkeypatch):
    """Puts a shell script in the program's place."""
    def install(script):
        (tmp_path / "fake").write_text(f"#!/bin/sh\n{script}\n")
        (tmp_path / "fake").chmod(0o755)
        monkeypatch.setenv("TRIMQUAD", str(tmp_path / "fake"))
    return install
