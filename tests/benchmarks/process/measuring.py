"""Times whole processes."""
import json
import os
import subprocess
import tempfile
import time
from dataclasses import dataclass


@dataclass
class Run:
    wall: float
    #: User and system seconds, with those of the processes that it waited for.
    cpu: float
    #: The peak resident size of the largest of its processes, in MiB.
    memory: float
    output: str

    def volume(self):
        return json.loads(self.output)["total"]["volume"]


def run(command):
    """Runs through GNU time, because a child of this script would inherit the script's own peak memory."""
    with tempfile.NamedTemporaryFile("r") as peak, tempfile.TemporaryFile("w+") as output:
        start = time.perf_counter()
        process = subprocess.Popen(["time", "-f", "%M", "-o", peak.name, *map(str, command)], stdout=output,
                                   stderr=subprocess.DEVNULL)
        _, status, usage = os.wait4(process.pid, 0)
        wall = time.perf_counter() - start
        process.returncode = os.waitstatus_to_exitcode(status)
        if process.returncode != 0:
            raise SystemExit(f"{command[0]} failed with status {process.returncode} on {command[1:3]}")
        output.seek(0)
        return Run(wall, usage.ru_utime + usage.ru_stime, int(peak.read()) / 1024, output.read())


def best_of(repeats, *commands):
    """The least of each figure for each command. The commands take turns, so that noise strikes them alike."""
    rounds = [[run(command) for command in commands] for _ in range(repeats)]
    return [Run(min(r.wall for r in runs), min(r.cpu for r in runs), min(r.memory for r in runs), runs[0].output)
            for runs in zip(*rounds)]


def print_row(*cells):
    print("| " + " | ".join(cells) + " |", flush=True)


def print_header(*titles):
    print()
    print_row(*titles)
    print_row(*["---"] * len(titles))
