"""Stand-ins with the interfaces of the libraries that Debian lacks. FreeCAD's shapes are tested within FreeCAD."""
import shutil
import sys
import types

import pytest
import trimquad
from blocks import write_block


@pytest.fixture
def write(tmp_path):
    """Writes a block as the libraries' exporters would. The format is recognised by content."""
    block = write_block(tmp_path / "block.step")
    return lambda *arguments: shutil.copy(block, arguments[-1])


@pytest.fixture
def provide(monkeypatch):
    return lambda name, **members: monkeypatch.setitem(sys.modules, name, types.SimpleNamespace(**members))


def instance(module, **members):
    return type("Shape", (), {"__module__": module, **members})()


def expect_block(shape):
    for limits in ({}, {"timeout": 100}):
        result = trimquad.props(shape, **limits)
        assert (result.file, result.total.volume) == ("shape", pytest.approx(6000))


def test_cadquery(write, provide):
    solid, vector = instance("cadquery.occ_impl.shapes", exportBrep=write), object()
    provide("cadquery", Compound=types.SimpleNamespace(makeCompound=lambda shapes: shapes == [solid] and solid))
    expect_block(solid)
    expect_block(instance("cadquery.cq", vals=lambda self: [solid, vector]))
    expect_block(instance("cadquery.assembly", toCompound=lambda self: solid))
    with pytest.raises(trimquad.Error, match="no shape"):
        trimquad.props(instance("cadquery.cq", vals=lambda self: [vector]))


def test_build123d_and_ocp(write, provide):
    provide("OCP.BRepTools", BRepTools=types.SimpleNamespace(Write_s=write))
    raw = instance("OCP.OCP.TopoDS")
    part = instance("build123d.topology", wrapped=raw)
    for shape in (raw, part, instance("build123d.build_part", part=part)):
        expect_block(shape)


def test_pythonocc_before_and_after_its_static_methods(write, provide):
    provide("OCC.Core.BRepTools", breptools_Write=write)
    expect_block(instance("OCC.Core.TopoDS"))
    provide("OCC.Core.BRepTools", breptools=types.SimpleNamespace(Write=write))
    expect_block(instance("OCC.Core.TopoDS"))
