"""The core, from a git URL, as part of another project."""
import math
import shutil

import pytest
from consumer import build_app, run
from manual import ROOT, examples


def test_the_manuals_example(tmp_path):
    repository = tmp_path / "repository"
    for folder in ("core", "cmake"):
        shutil.copytree(ROOT / folder, repository / folder)
    for file in ("CMakeLists.txt", "VERSION"):
        shutil.copy(ROOT / file, repository)
    for command in (["init", "--initial-branch=main"], ["add", "."], ["commit", "--no-gpg-sign", "--message=Copy"]):
        run("git", "-c", "user.name=test", "-c", "user.email=test@example.invalid", *command, cwd=repository)

    # With paths relative to this folder, ccache knows the sources again on the next run.
    cached = {"CMAKE_CXX_COMPILER_LAUNCHER": "ccache", "CCACHE_BASEDIR": str(tmp_path)}
    app = build_app(tmp_path, examples("install.md", "cmake")[1], examples("install.md", "cpp")[1],
                    f"-DTRIMQUAD_URL={repository.as_uri()}", "-DCMAKE_DISABLE_FIND_PACKAGE_OpenCASCADE=ON",
                    **(cached if shutil.which("ccache") else {}))
    assert float(run(app)) == pytest.approx(36 * math.pi, rel=1e-12)
