"""pip install from the checkout, with no network. Its objects are those of the main build, so ccache has them."""
import sys

import pytest
from consumer import BUILD, VERSION, expect_working_package, expect_working_program, run
from manual import ROOT


@pytest.mark.skipif(not (BUILD / "python").exists(), reason="the Python package is not built")
def test_pip_install(tmp_path):
    environment = tmp_path / "environment"
    run(sys.executable, "-m", "venv", "--system-site-packages", "--without-pip", environment)
    python = environment / "bin/python"
    run(python, "-m", "pip", "install", "--no-index", "--no-build-isolation", "--no-cache-dir", ROOT)
    expect_working_package(python, environment, tmp_path)
    expect_working_program(environment / "bin/trimquad", tmp_path)
    assert run(python, "-c", "from importlib.metadata import version; print(version('trimquad'))").strip() == VERSION
