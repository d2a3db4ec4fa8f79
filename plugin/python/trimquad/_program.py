"""The package's own copy of the program, which survives a file that crashes or hangs OpenCASCADE."""
import os
import subprocess
from typing import Any

from ._errors import Error
from ._shapes import as_file

PROGRAM = os.path.join(os.path.dirname(__file__), "trimquad")


def run(command: str, source: Any, options: dict[str, Any]) -> bytes:
    """What the program prints for one file. Each option becomes the flag of its name."""
    flags = []
    for name, value in options.items():
        if name == "seal":
            name, value = "no_seal", value is not None and not value
        flag = "--" + name.replace("_", "-")
        if value is True:
            flags.append(flag)
        elif value is not None and value is not False:
            flags += [flag, os.fsdecode(value) if isinstance(value, bytes) else str(value)]
    with as_file(source) as (file, shown):
        if os.path.isdir(file):
            raise Error(f"{os.fsdecode(shown)} is a folder; name a file")
        done = subprocess.run([PROGRAM, command, *flags, "--", file], stdin=subprocess.DEVNULL, capture_output=True)
    if done.returncode in (0, 1) and done.stdout:
        return done.stdout.replace(file, shown)
    message = done.stderr.replace(file, shown).decode(errors="replace").strip().removeprefix("trimquad: ")
    raise Error(message.removeprefix("error: ") or f"{os.fsdecode(shown)}: the program ended with {done.returncode}")
