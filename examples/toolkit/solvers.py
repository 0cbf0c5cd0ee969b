"""Running other people's solvers."""

from __future__ import annotations

import functools
import os
import shutil
import subprocess
import sys
from pathlib import Path

MISSING = 77  # the exit status by which CTest knows a test that is skipped


def find(program: str, remedy: str) -> str:
    """On the PATH, or among what scripts/judges has installed. Exits if it is in neither."""
    judges = Path(os.environ.get("RBFMESH_JUDGES", "/nonexistent")).glob("*/bin")
    found = shutil.which(program, path=os.pathsep.join([*os.get_exec_path(), *map(str, judges)]))
    if found is None:
        print(f"This needs {program}, which is not installed. {remedy}", file=sys.stderr)
        sys.exit(MISSING)
    return found


@functools.cache
def loopback_only() -> list[str]:
    """What to put before a command that listens, so that only this machine can reach it.

    pvserver and Open MPI listen on every interface. Empty where no namespace can be made.
    """
    flags = "-n" if os.geteuid() == 0 else "-rn"
    prefix = ["unshare", flags, "sh", "-c", 'PATH=$PATH:/sbin ip link set lo up && exec "$@"', "sh"]
    works = shutil.which("unshare") and not subprocess.run(
        [*prefix, "true"], capture_output=True).returncode
    return prefix if works else []


def run(folder: Path, name: str, *command: str) -> None:
    """Leaves its output in NAME.log, and exits if it fails."""
    log = folder / f"{name}.log"
    with log.open("w") as output:
        done = subprocess.run([*loopback_only(), *command], cwd=folder, stdin=subprocess.DEVNULL,
                              stdout=output, stderr=subprocess.STDOUT)
    if done.returncode:
        sys.exit(f"error: {Path(command[0]).name} ended with {done.returncode}; see {log}")
