"""Runs the built program."""
import json
import os
import subprocess
from pathlib import Path

ROOT = Path(__file__).resolve().parents[3]
PROGRAM = os.environ.get("TRIMQUAD", str(ROOT / "build/bin/trimquad"))
SHARED_MODELS = ROOT.parent / "shared/models"


def run(*arguments, **options):
    return subprocess.run([PROGRAM, *map(str, arguments)], capture_output=True, encoding="utf-8", timeout=60, **options)


def output(*arguments, status=0):
    done = run(*arguments)
    assert done.returncode == status, done.stderr
    return done.stdout


def report(*arguments, status=0):
    return json.loads(output(*arguments, "--json", status=status))


def refusal(*arguments):
    """The one line that must come with exit status 2 and no output."""
    done = run(*arguments)
    assert (done.returncode, done.stdout, done.stderr.count("\n")) == (2, "", 1), done
    return done.stderr
