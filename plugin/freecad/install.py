#!/usr/bin/env python3
"""Installs the trimquad macro in FreeCAD's macro folder, in place of any earlier version."""
import argparse
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Optional

SOURCE = Path(__file__).resolve().parent
MACRO, PACKAGE = "Trimquad.FCMacro", "trimquad_freecad"
CONSOLES = ("freecadcmd", "FreeCADCmd", "freecad.cmd")
STARTUP_SECONDS = 120


def ask_for_macro_folder() -> Path:
    """The folder differs by system, by version and by the user's preferences, so FreeCAD is asked."""
    console = next((name for name in CONSOLES if shutil.which(name)), None)
    if console is not None:
        script = "import FreeCAD; print('\\nmacros:' + FreeCAD.getUserMacroDir(True))"
        done = subprocess.run([console, "-c", script], stdin=subprocess.DEVNULL, capture_output=True, text=True,
                              timeout=STARTUP_SECONDS)
        if found := re.search(r"^macros:(.+)$", done.stdout, re.M):
            return Path(found[1])
    sys.exit("FreeCAD's console program did not answer, or is not on the PATH. "
             "Give --macro-dir the folder that FreeCAD shows under Macro > Macros.")


def find_program(given: Optional[str]) -> str:
    program = shutil.which(given or str(Path(sys.argv[0]).parent / "trimquad")) or shutil.which(given or "trimquad")
    if program is None:
        sys.exit("The trimquad program was not found. Build or install it, and name it with --program.")
    return str(Path(program).absolute())


def install(folder: Path, program: str) -> None:
    version = subprocess.run([program, "--version"], capture_output=True, text=True, check=True).stdout.split()[-1]
    macro = re.sub(r"(?m)^__Version__ = .*", f'__Version__ = "{version}"', (SOURCE / MACRO).read_text("utf-8"))
    folder.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=folder) as name:
        staging = Path(name)
        shutil.copytree(SOURCE / PACKAGE, staging / PACKAGE, ignore=shutil.ignore_patterns("__pycache__"))
        (staging / PACKAGE / "program.txt").write_text(program, "utf-8")
        (staging / MACRO).write_text(macro, "utf-8")
        if (folder / PACKAGE).exists():
            (folder / PACKAGE).rename(staging / "earlier")
        for item in (PACKAGE, MACRO):
            (staging / item).replace(folder / item)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--macro-dir", type=Path, help="FreeCAD's macro folder (default: ask FreeCAD)")
    parser.add_argument("--program", help="the trimquad program (default: beside this one, or on the PATH)")
    arguments = parser.parse_args()
    try:
        program = find_program(arguments.program)
        folder = arguments.macro_dir or ask_for_macro_folder()
        install(folder, program)
    except (OSError, subprocess.SubprocessError) as error:
        sys.exit(f"The macro was not installed: {error}")
    print(f"Installed {folder / MACRO}. In FreeCAD, run it from Macro > Macros.")


if __name__ == "__main__":
    main()
