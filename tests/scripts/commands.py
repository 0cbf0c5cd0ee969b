"""Running the project's scripts and ParaView's programs from a test."""

import os
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
CHECKED = ROOT / "scripts/lib/checked"
PVPYTHON = [CHECKED, "pvpython", "--no-mpi", "--dr", "--"]
sys.path.insert(0, str(ROOT / "examples"))


def attempt(*command, cwd=None, **variables):
    """Runs a command with no display. A variable that is None is taken out of its environment."""
    environment = os.environ | {"DISPLAY": None} | variables
    return subprocess.run(
        [str(word) for word in command], cwd=cwd, text=True, errors="replace",
        env={name: str(value) for name, value in environment.items() if value is not None},
        stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
    )


def run(*command, **options):
    """The output of a command that must succeed."""
    done = attempt(*command, **options)
    if done.returncode:
        raise AssertionError(f"{done.args} ended with {done.returncode}:\n{done.stdout[-6000:]}")
    return done.stdout


def with_plugin():
    """The environment in which ParaView loads the plugin under test as it starts."""
    build = Path(os.environ["RBFMESH_PLUGIN"]).parents[2]
    return {
        "PATH": f"{os.environ['PATH']}:{build}/bin",
        "PV_PLUGIN_PATH": Path(os.environ["RBFMESH_PLUGIN"]).parent,
        "PYTHONPATH": f"{ROOT}/examples:{ROOT}/tests/python:{build}/python",
        "OMPI_ALLOW_RUN_AS_ROOT": 1,
        "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": 1,
        "OMPI_MCA_rmaps_base_oversubscribe": 1,
    }


class InScratchFolder(unittest.TestCase):
    """Gives each test an empty folder, `self.folder`."""

    def setUp(self):
        scratch = tempfile.TemporaryDirectory(prefix="rbfmesh-")
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name)
