"""Has CMake build the Python package. CMAKE_ARGS in the environment adds to its arguments."""
import importlib
import importlib.util
import os
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

ROOT = Path(__file__).resolve().parent
BUILD = "build-python"


class BuildWithCMake(build_ext):
    def build_extension(self, extension: Extension) -> None:
        folder = ROOT / BUILD
        package = Path(self.get_ext_fullpath(extension.name)).resolve().parent
        settings = [f"-DPython3_EXECUTABLE={sys.executable}", "-DTRIMQUAD_PYTHON_INSTALL_DIR=.",
                    "-DTRIMQUAD_BUILD_TESTS=OFF", "-DCMAKE_REQUIRE_FIND_PACKAGE_Python3=ON",
                    "-DCMAKE_REQUIRE_FIND_PACKAGE_pybind11=ON", *shlex.split(os.environ.get("CMAKE_ARGS", ""))]
        if importlib.util.find_spec("pybind11"):
            settings.insert(0, f"-Dpybind11_DIR={importlib.import_module('pybind11').get_cmake_dir()}")
        if shutil.which("ninja"):
            os.environ.setdefault("CMAKE_GENERATOR", "Ninja")
        jobs = os.environ.get("CMAKE_BUILD_PARALLEL_LEVEL") or str(os.cpu_count() or 1)
        # An earlier build may have been for another Python, or in one of pip's passing environments.
        (folder / "CMakeCache.txt").unlink(missing_ok=True)
        for arguments in (["-S", str(ROOT), "-B", str(folder), *settings],
                          ["--build", str(folder), "--target", "trimquad_python", "--parallel", jobs],
                          ["--install", str(folder), "--component", "python", "--prefix", str(package.parent)]):
            subprocess.run(["cmake", *arguments], check=True)


setup(ext_modules=[Extension("trimquad._native", sources=[])], cmdclass={"build_ext": BuildWithCMake},
      options={"build": {"build_base": BUILD}})
