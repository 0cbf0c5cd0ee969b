"""Runs one example, and loads its state files from another folder: example_test.py NAME."""

import sys
import unittest

from commands import PVPYTHON, ROOT, InScratchFolder, attempt, run, with_plugin
from toolkit.solvers import MISSING

ARGUMENTS = {"airfoil_drag": [2]}  # iterations

# The last filter made stands for the rest, which would take as long again as the example.
LOAD = """
import sys
from paraview import simple
from toolkit import session
for state in sys.argv[1:]:
    session.clear()
    simple.LoadState(state)
    filters = [f for f in simple.GetSources().values() if "Report" in f.ListProperties()]
    session.apply(filters[-1], allow_inverted=True)
"""


class Example(InScratchFolder):
    def test_writes_pictures_and_states_that_load_anywhere(self):
        name = sys.argv[1]
        done = attempt(ROOT / "scripts/example", name, "out", *ARGUMENTS.get(name, []),
                       cwd=self.folder)
        print(done.stdout)
        if done.returncode == MISSING:
            self.skipTest("its solver is not installed")
        self.assertEqual(done.returncode, 0)
        self.assertTrue(list(self.folder.glob("out/*.png")))
        states = sorted(self.folder.glob("out/*.pvsm"))
        self.assertTrue(states)
        (self.folder / "load.py").write_text(LOAD)
        run(*PVPYTHON, self.folder / "load.py", *states, cwd="/", **with_plugin())


result = unittest.main(argv=sys.argv[:1], exit=False).result
sys.exit(MISSING if result.skipped else not result.wasSuccessful())
