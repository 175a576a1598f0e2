#!/usr/bin/env python3
"""Time aspectlint against ast-grep (the peer) and grep (the floor), in turn, and print the ratios.

Needs `ast-grep` on PATH (the PyPI package ast-grep-cli) and a Unix. The folders are never changed:
the run with one changed file works on a copy.
"""

import argparse
import os
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path

from generate import generate

ROOT = Path(__file__).resolve().parent.parent


@dataclass
class Job:
    command: list[str | Path]
    before: Callable[[], None] = lambda: None
    times: list[float] = field(default_factory=list)
    peak_mib: float = 0

    def run(self) -> None:
        self.before()
        # grep stops at the first match when its output is /dev/null, so everything writes to a file.
        with tempfile.TemporaryFile() as output:
            start = time.perf_counter()
            process = subprocess.Popen(self.command, stdout=output, stderr=output)
            _, status, usage = os.wait4(process.pid, 0)
            self.times.append(time.perf_counter() - start)
        process.returncode = os.waitstatus_to_exitcode(status)
        if process.returncode not in (0, 1):
            sys.exit(f"{self.command} failed with exit code {process.returncode}")
        self.peak_mib = max(self.peak_mib, usage.ru_maxrss / (1 << 20 if sys.platform == "darwin" else 1 << 10))

    @property
    def seconds(self) -> float:
        """The median, without the first round, which warms the caches."""
        return statistics.median(self.times[1:])


@dataclass
class Bench:
    program: Path
    scratch: Path
    rounds: int

    def ours(self, *arguments: str | Path) -> Job:
        return Job([self.program, *arguments, "--cache-dir", self.scratch / "cache"])

    def measure(self, jobs: list[Job], factor: int = 1) -> None:
        for _ in range(factor * self.rounds + 1):
            for job in jobs:
                job.run()

    def repository(self, folder: Path) -> None:
        copy = self.scratch / folder.name
        shutil.copytree(folder, copy, symlinks=True, ignore=shutil.ignore_patterns(".git"))
        projects = sorted(copy.rglob("*.csproj"))
        project = projects[len(projects) // 2]
        edited = max(project.parent.rglob("*.cs"), key=lambda path: path.stat().st_size)

        def edit() -> None:
            with edited.open("a") as file:
                file.write(f"\nclass Edited{len(changed.times)} {{ void Run() {{ }} }}\n")

        peer = Job(["ast-grep", "run", "-l", "csharp", "--kind", "global_attribute", copy])
        floor = Job(["grep", "-rc", "--include=*.cs", "AspectOrder", copy])
        one, two = (self.ours("check", copy, "--no-cache", "--jobs", jobs) for jobs in "12")
        changed = self.ours("check", copy)
        changed.before = edit
        rows = {
            "peer": peer,
            "floor": floor,
            "index --no-cache": self.ours("index", copy, "--no-cache"),
            "check --no-cache": self.ours("check", copy, "--no-cache"),
            "check again": self.ours("check", copy),
            "check, one file changed": changed,
            f"check --no-cache {project.name}": self.ours("check", project, "--no-cache"),
        }
        self.measure(list(rows.values()))
        # A ratio of two short runs needs more rounds than a ratio to the long run of the peer.
        self.measure([one, two], factor=5)
        print(f"\n| {folder.name} | Seconds | Of the peer | Times the floor | Peak MiB |\n|---|--:|--:|--:|--:|")
        for name, job in rows.items():
            ratios = f"{job.seconds / peer.seconds:.3f} | {job.seconds / floor.seconds:.1f}"
            print(f"| {name} | {job.seconds:.3f} | {ratios} | {job.peak_mib:.0f} |")
        print(f"\nTwo threads against one, cold: {one.seconds / two.seconds:.2f} times faster.", flush=True)

    def scaling(self) -> None:
        jobs = {}
        for millions in (1, 10):
            folder = self.scratch / f"generated-{millions}"
            generate(folder, millions * 1_000_000)
            jobs[millions] = self.ours("check", folder, "--no-cache")
        self.measure(list(jobs.values()))
        print("\n| Generated solution | Seconds | Times the smaller | Peak MiB |\n|---|--:|--:|--:|")
        for millions, job in jobs.items():
            ratio = job.seconds / jobs[1].seconds
            print(f"| {millions} million lines | {job.seconds:.3f} | {ratio:.1f} | {job.peak_mib:.0f} |")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folders", nargs="*", type=Path, help="checked-out repositories")
    parser.add_argument("--generated", action="store_true", help="also time solutions of 1 and 10 million lines")
    parser.add_argument("--rounds", type=int, default=11)
    parser.add_argument("--program", type=Path, help="the binary [default: a fresh release build]")
    arguments = parser.parse_args()
    if arguments.folders and not shutil.which("ast-grep"):
        sys.exit("ast-grep is not on PATH; install it with `pip install ast-grep-cli`")
    if not arguments.program:
        subprocess.run(["cargo", "build", "--release"], cwd=ROOT, check=True)
    with tempfile.TemporaryDirectory() as scratch:
        bench = Bench(arguments.program or ROOT / "target/release/aspectlint", Path(scratch), arguments.rounds)
        for folder in arguments.folders:
            bench.repository(folder.resolve())
        if arguments.generated:
            bench.scaling()


if __name__ == "__main__":
    main()
