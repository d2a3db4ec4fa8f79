"""Runs measurements in processes of their own, so that a crash or a runaway costs one row and is reported."""
import json
import multiprocessing
import re
import resource
import signal
import sys
from dataclasses import dataclass, field
from multiprocessing.connection import wait
from pathlib import Path
from typing import Any, Callable, Iterable, Mapping

Row = dict[str, Any]


@dataclass
class Job:
    name: str
    work: Callable[[], Iterable[Mapping[str, Any]]]
    labels: Row = field(default_factory=dict)
    """Added to each of its rows."""


@dataclass
class Runner:
    folder: Path
    processes: int
    cpu_seconds: int
    resume: bool

    def run(self, jobs: list[Job]) -> list[Row]:
        """A job that fails gives the rows that it had, and then one with a "failure"."""
        self.folder.mkdir(parents=True, exist_ok=True)
        waiting = [job for job in jobs if not (self.resume and self._file(job).exists())]
        running: dict[int, tuple[Job, Any]] = {}
        while waiting or running:
            while waiting and len(running) < self.processes:
                process = multiprocessing.get_context("fork").Process(target=self._work, args=(waiting[0],))
                process.start()
                running[process.sentinel] = waiting.pop(0), process
            for sentinel in set(running).intersection(wait(list(running))):
                self._finish(*running.pop(sentinel))
        return [{**job.labels, "job": job.name, **json.loads(line)}
                for job in jobs for line in self._file(job).read_text().splitlines()]

    def _file(self, job: Job, suffix: str = ".jsonl") -> Path:
        return self.folder / (re.sub(r"[^\w.]+", "-", job.name) + suffix)

    def _work(self, job: Job) -> None:
        resource.setrlimit(resource.RLIMIT_CPU, (self.cpu_seconds, self.cpu_seconds + 1))
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        with self._file(job, ".part").open("w") as out:
            try:
                for row in job.work():
                    print(json.dumps(row), file=out, flush=True)
            except Exception as error:
                print(json.dumps({"failure": f"{type(error).__name__}: {error}"}), file=out)

    def _finish(self, job: Job, process: Any) -> None:
        process.join()
        if process.exitcode != 0:
            failure = (f"stopped after {self.cpu_seconds} s of CPU" if process.exitcode == -signal.SIGXCPU
                       else f"ended with status {process.exitcode}")
            with self._file(job, ".part").open("a") as out:
                print(json.dumps({"failure": failure}), file=out)
        self._file(job, ".part").replace(self._file(job))
        used = resource.getrusage(resource.RUSAGE_CHILDREN)
        print(f"{used.ru_utime + used.ru_stime:6.0f} s of CPU: {job.name}", file=sys.stderr)
