"""cmake --install and CPack, from the build that is there."""
import math
import re
import shutil
import sys

import pytest
from blocks import write_block
from consumer import BUILD, VERSION, build_app, expect_working_package, expect_working_program, run
from manual import ROOT, examples

NO_OPENCASCADE = "-DCMAKE_DISABLE_FIND_PACKAGE_OpenCASCADE=ON"
needs_python = pytest.mark.skipif(not (BUILD / "python").exists(), reason="the Python package is not built")


@pytest.fixture(scope="module")
def prefix(tmp_path_factory):
    folder = tmp_path_factory.mktemp("installed")
    run("cmake", "--install", BUILD, "--prefix", folder / "first")
    return (folder / "first").rename(folder / "moved")


def test_the_program(prefix, tmp_path):
    expect_working_program(prefix / "bin/trimquad", tmp_path)


def test_nothing_points_into_the_checkout(prefix):
    texts = [*prefix.rglob("*.cmake"), *prefix.glob("bin/trimquad-*")]
    assert texts and not [file for file in texts if str(ROOT) in file.read_text()]


def test_programs_built_against_it(prefix, tmp_path):
    (tmp_path / "drop_in.cpp").write_text(examples("opencascade.md", "cpp")[0])
    (tmp_path / "headers.cpp").write_text(
        "".join(f"#include <trimquad/{header.name}>\n" for header in prefix.glob("include/trimquad/*")))
    cmake = examples("install.md", "cmake")[0] + f"""
        find_package(trimquad {VERSION} EXACT REQUIRED)
        add_executable(drop_in drop_in.cpp)
        target_link_libraries(drop_in PRIVATE trimquad::occt TKPrim)
        target_sources(app PRIVATE headers.cpp)
        target_link_libraries(app PRIVATE -Wl,--whole-archive trimquad::reports -Wl,--no-whole-archive)"""
    app = build_app(tmp_path, cmake, examples("install.md", "cpp")[0], f"-DCMAKE_PREFIX_PATH={prefix}")
    assert float(run(app, write_block(tmp_path / "block.step"))) == pytest.approx(6000, rel=1e-13)
    assert float(run(app.with_name("drop_in"))) == pytest.approx(2 * math.pi**2 * 20 * 5**2, rel=1e-12)


def test_the_core_without_opencascade(prefix, tmp_path):
    cmake = "find_package(trimquad REQUIRED)\ntarget_link_libraries(app PRIVATE trimquad::core)"
    app = build_app(tmp_path, cmake, examples("install.md", "cpp")[1], f"-DCMAKE_PREFIX_PATH={prefix}", NO_OPENCASCADE)
    assert float(run(app)) == pytest.approx(36 * math.pi, rel=1e-12)
    assert "libTK" not in run("ldd", app)
    with pytest.raises(AssertionError, match=r"did\s+not\s+find:\s+OpenCASCADE"):
        build_app(tmp_path, examples("install.md", "cmake")[0], "")


@needs_python
def test_the_python_package(prefix, tmp_path):
    expect_working_package(sys.executable, prefix, tmp_path, PYTHONPATH=str(prefix / "lib/python3/dist-packages"))


@pytest.mark.skipif(not (BUILD / "bin/trimquad-draw").exists(), reason="the Draw plugin is not built")
def test_the_draw_plugin(prefix, tmp_path):
    (tmp_path / "script.tcl").write_text("pload MODELING TRIMQUAD; box b 1 2 3; puts [tqvprops b]")
    assert re.search(r"Mass : +6\n", run(prefix / "bin/trimquad-draw", "-b", "-f", tmp_path / "script.tcl"))


def test_the_macros_installer(prefix, tmp_path):
    run(prefix / "bin/trimquad-install-macro", "--macro-dir", tmp_path)
    assert f'__Version__ = "{VERSION}"' in (tmp_path / "Trimquad.FCMacro").read_text()
    assert (tmp_path / "trimquad_freecad/program.txt").read_text() == str(prefix / "bin/trimquad")


@needs_python
@pytest.mark.skipif(not shutil.which("dpkg-shlibdeps"), reason="there is no dpkg-dev")
def test_the_deb(tmp_path):
    run("cpack", "--config", BUILD / "CPackConfig.cmake", "-B", tmp_path)
    [deb] = tmp_path.glob("trimquad_*.deb")
    assert run("dpkg-deb", "--field", deb, "Version").strip() == VERSION
    run("dpkg-deb", "--extract", deb, tmp_path / "root")
    usr = tmp_path / "root/usr"
    expect_working_program(usr / "bin/trimquad", tmp_path)
    expect_working_package(sys.executable, usr, tmp_path, PYTHONPATH=str(usr / "lib/python3/dist-packages"))
    assert "MIT" in (usr / "share/doc/trimquad/copyright").read_text()

    field = run("dpkg-deb", "--field", deb, "Depends").strip()
    run("dpkg-checkbuilddeps", "-I", "-d", field, "/dev/null")
    depends = {entry.split()[0] for entry in field.split(",")}
    assert "python3-numpy" in depends and not any(name.endswith("-dev") for name in depends)
    for binary in (usr / "bin/trimquad", *usr.rglob("*.so")):
        libraries = re.findall(r"NEEDED +(\S+)", run("objdump", "-p", binary))
        owners = run("dpkg-query", "--search", *(f"*-linux-*/{name}" for name in libraries)).splitlines()
        assert {line.split(":")[0] for line in owners} <= depends
