#!/usr/bin/env python3
"""Shows that the simulation of Hmi catches deliberate faults.

    cmake --preset debug -B build/faults -DCMAKE_CXX_FLAGS_DEBUG=-O1
    tests/hmi/deliberate_faults.py --build build/faults [NAME...]

For each fault in fault_list.py, it compiles an altered copy of one file, links that ahead of the
libraries, and runs the simulation. The sources are never changed. It prints the rows that caught
each fault, and fails if one was missed or could not be built.
"""

import argparse
import functools
import math
import re
import shlex
import subprocess
import sys
import time
from collections import Counter
from dataclasses import dataclass
from pathlib import Path

from fault_list import FAULTS, Fault

ROOT = Path(__file__).resolve().parents[2]
SOURCES = ROOT / "src"
TARGET = "hmi_simulation"

DEFAULT_STEPS = (3_000, 30_000, 120_000)
# A run hangs if it takes this many times as long as the unaltered one, and a minute more.
HANG_FACTOR = 10
HANG_SECONDS = 60

BROKEN_ROW = re.compile(r"^(BROKEN: \D+?)((?: +\d+)+)$", re.MULTILINE)
PASSED_CEILING = re.compile(r"(limit: .+): (\d+) cases, above the ceiling of (\d+)")


class Failure(Exception):
    """Something could not be built or run."""


def output_of(command: list[str], directory: Path) -> str:
    try:
        done = subprocess.run(command, cwd=directory, capture_output=True, text=True)
    except OSError as error:
        raise Failure(str(error)) from error
    if done.returncode != 0:
        raise Failure(f"{Path(command[0]).name} failed:\n{done.stdout}{done.stderr}".rstrip())
    return done.stdout


def altered_text(fault: Fault) -> str:
    try:
        text = (SOURCES / fault.file).read_text(encoding="utf-8")
    except OSError as error:
        raise Failure(str(error)) from error
    if (count := text.count(fault.old)) != 1:
        raise Failure(f"its text occurs {count} times in src/{fault.file}: {fault.old}")
    return text.replace(fault.old, fault.new)


def output_file(command: list[str]) -> str:
    return command[command.index("-o") + 1]


class Build:
    """A Ninja build directory, whose commands are reused for the altered files."""

    def __init__(self, directory: Path) -> None:
        if not (directory / "build.ninja").is_file():
            raise Failure(f"{directory} is no Ninja build; run: cmake --preset debug")
        self.directory = directory
        output_of(["cmake", "--build", ".", "--target", TARGET], directory)
        lines = output_of(["ninja", "-t", "commands", TARGET], directory).splitlines()
        self.commands = [shlex.split(line) for line in lines]
        # CMake writes the last one as ": && LINK && :".
        self.link = [word for word in self.commands[-1] if word not in (":", "&&")]
        self.simulation = directory / output_file(self.link)

    def with_fault(self, fault: Fault) -> Path:
        """Builds a simulation that has the fault, in place of the last such."""
        scratch = self.directory / "deliberate_faults"
        copies = scratch / fault.name
        copy = copies / fault.file
        copy.parent.mkdir(parents=True, exist_ok=True)
        copy.write_text(altered_text(fault), encoding="utf-8")

        source = SOURCES / (fault.compiled_in or fault.file)
        command = self.command_for(source)
        altered_object = str(scratch / "altered.o")
        command = [word.replace(output_file(command), altered_object) for word in command]
        command[-1] = str(source if fault.compiled_in else copy)
        output_of([*command, "-w", "-iquote", str(copies)], self.directory)

        # The linker takes from a library only what it still lacks.
        simulation = scratch / TARGET
        link = self.link.copy()
        place = link.index("-o")
        link[place : place + 2] = [altered_object, "-o", str(simulation)]
        output_of(link, self.directory)
        return simulation

    def command_for(self, source: Path) -> list[str]:
        for command in self.commands:
            if "-c" in command and (self.directory / command[-1]).resolve() == source:
                return command
        raise Failure(f"{self.directory} does not compile {source} alone; is it a unity build?")


@dataclass(frozen=True)
class Run:
    """What a run of the simulation found."""

    cases: Counter[str]  # Of each broken row, and of each limit beyond its ceiling.
    seconds: float
    accident: str | None = None  # Why there is no table.


def simulate(simulation: Path, steps: int, timeout: float | None = None) -> Run:
    began = time.monotonic()
    try:
        done = subprocess.run(
            [simulation, str(steps)], capture_output=True, errors="replace", timeout=timeout
        )
    except subprocess.TimeoutExpired as error:
        return Run(Counter(), error.timeout, "it hangs")
    seconds = time.monotonic() - began
    if done.returncode < 0:
        return Run(Counter(), seconds, f"it crashes with signal {-done.returncode}")
    rows = BROKEN_ROW.findall(done.stdout)
    if not rows:
        raise Failure(f"the simulation printed no table:\n{done.stderr}".rstrip())
    cases = Counter({row: sum(map(int, cells.split())) for row, cells in rows})
    for row, count, ceiling in PASSED_CEILING.findall(done.stdout):
        cases[row] += int(count) - int(ceiling)
    return Run(+cases, seconds)


def clearly_worse(run: Run, baseline: Run) -> Counter[str]:
    """The rows that chance does not explain. Against a clean baseline, that is any.

    Any fault changes the course of the episodes, and so may move the baseline's cases, or bring
    them out in another row.
    """
    chance = math.ceil(2 * math.sqrt(baseline.cases.total()))
    return Counter(
        {row: count for row, count in run.cases.items() if count > 2 * baseline.cases[row] + chance}
    )


def describe(cases: Counter[str]) -> str:
    return "; ".join(f"{row.removeprefix('BROKEN: ')} ({n})" for row, n in cases.most_common())


@functools.cache
def run_baseline(build: Build, steps: int) -> Run:
    run = simulate(build.simulation, steps)
    if run.accident:
        raise Failure(f"even without a fault, {run.accident}")
    print(f"without a fault, {steps} steps: {describe(run.cases) or 'nothing broken'}", flush=True)
    return run


def catch(fault: Fault, build: Build, lengths: list[int]) -> str:
    """Says what caught the fault, in the shortest run that does."""
    simulation = build.with_fault(fault)
    for steps in lengths:
        baseline = run_baseline(build, steps)
        run = simulate(simulation, steps, HANG_FACTOR * baseline.seconds + HANG_SECONDS)
        if finding := run.accident or describe(clearly_worse(run, baseline)):
            return f"caught in {steps} steps: {finding}"
    raise Failure(f"not caught in {steps} steps: {describe(run.cases) or 'nothing broken'}")


def check_texts(faults: list[Fault]) -> bool:
    sound = 0
    for fault in faults:
        try:
            altered_text(fault)
            sound += 1
        except Failure as failure:
            print(f"{fault.name}: {failure}")
    print(f"{sound} of {len(faults)} faults in tests/hmi/fault_list.py fit the sources")
    return sound == len(faults)


def catch_all(faults: list[Fault], build: Build, lengths: list[int]) -> bool:
    run_baseline(build, lengths[0])
    width = max(len(fault.name) for fault in faults)
    caught = 0
    for fault in faults:
        try:
            verdict = catch(fault, build, lengths)
            caught += 1
        except Failure as failure:
            verdict = f"FAILED: {failure}"
        print(f"{fault.name:{width}}  {verdict}", flush=True)
    print(f"{caught} of {len(faults)} faults were caught")
    return caught == len(faults)


def main() -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("names", nargs="*", metavar="NAME", help="a fault to try (default: all)")
    parser.add_argument(
        "--build",
        type=Path,
        default=ROOT / "build" / "debug",
        metavar="DIR",
        help="a file-by-file Ninja build with static libraries (default: build/debug)",
    )
    parser.add_argument(
        "--steps",
        type=int,
        action="append",
        help=f"the length of a run; repeat it to try longer ones (default: {DEFAULT_STEPS})",
    )
    parser.add_argument(
        "--check", action="store_true", help="only check that each fault's text occurs once"
    )
    arguments = parser.parse_args()

    known = {fault.name: fault for fault in FAULTS}
    if unknown := [name for name in arguments.names if name not in known]:
        parser.error(f"no fault is called {unknown[0]}; there are:\n  " + "\n  ".join(known))
    faults = [known[name] for name in arguments.names] or list(FAULTS)
    if arguments.check:
        return 0 if check_texts(faults) else 1
    try:
        build = Build(arguments.build.resolve())
        return 0 if catch_all(faults, build, sorted(arguments.steps or DEFAULT_STEPS)) else 1
    except Failure as failure:
        print(failure, file=sys.stderr)
        return 2


if __name__ == "__main__":
    sys.exit(main())
