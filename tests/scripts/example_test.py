"""Runs one example, and loads its state files from another folder: example_test.py NAME."""

import sys
import unittest

from commands import PVPYTHON, ROOT, InScratchFolder, run, with_plugin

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
        print(run(ROOT / "scripts/example", sys.argv[1], "out", cwd=self.folder))
        self.assertTrue(list(self.folder.glob("out/*.png")))
        states = sorted(self.folder.glob("out/*.pvsm"))
        self.assertTrue(states)
        (self.folder / "load.py").write_text(LOAD)
        run(*PVPYTHON, self.folder / "load.py", *states, cwd="/", **with_plugin())


unittest.main(argv=sys.argv[:1])
