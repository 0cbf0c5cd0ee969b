"""The wheel of `scripts/package wheel`, made from the build under test, in conda-forge's Python."""

import os
import re
import sys
import tempfile
import unittest
from pathlib import Path

import usage
from commands import ROOT, attempt, run
from toolkit.solvers import MISSING

BUILD = Path(sys.argv[1])
CONDA = Path(os.environ.get("RBFMESH_JUDGES", "/nonexistent"), "wheel").resolve()
# What the manylinux standard lets a wheel take from the system, of all that Python and it need.
EVERYWHERE = {f"lib{name}" for name in "c dl expat gcc_s m pthread resolv rt stdc++ util z".split()}
if not (CONDA / ".complete").exists():
    print("Skipped, since auditwheel and its Python are not installed. Run scripts/judges.")
    sys.exit(MISSING)


def stem(library):
    """libz for libz.so.1, and for auditwheel's libz-0123abcd.so.1."""
    return re.sub(r"(-[0-9a-f]{8})?\..*", "", Path(library).name)


class PortableWheel(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        scratch = tempfile.TemporaryDirectory(prefix="rbfmesh-")
        cls.addClassCleanup(scratch.cleanup)
        cls.folder = Path(scratch.name).resolve()
        run(ROOT / "scripts/package", "wheel", cls.folder, RBFMESH_BUILD_DIR=BUILD)
        (cls.wheel,) = cls.folder.glob("*.whl")
        cls.prefix = cls.folder / "venv"
        run(CONDA / "bin/python", "-m", "venv", "--system-site-packages", "--without-pip",
            cls.prefix, PYTHONPATH=None)
        run(cls.prefix / "bin/python", "-m", "pip", "--isolated", "install", "--no-cache-dir",
            "--no-index", cls.wheel, cwd="/", PYTHONPATH=None)
        (cls.libraries,) = cls.prefix.glob("lib/python3.*/site-packages/rbfmesh.libs")
        cls.carried = {*map(stem, cls.libraries.iterdir())}

    def test_it_works_on_its_own_libraries(self):
        """The loader's log covers the child processes that read STEP, CGNS and Exodus too."""
        logged = {"LD_DEBUG": "libs", "LD_DEBUG_OUTPUT": self.folder / "loader"}
        usage.write_samples(self.folder)
        usage.check_package(self, [self.prefix / "bin/python"], self.folder, self.libraries.parent,
                            **logged)
        usage.check_command(self, self.prefix / "bin/rbfmesh", self.folder, **logged)
        loaded = {Path(name).resolve() for log in self.folder.glob("loader.*")
                  for name in re.findall(r"calling init: (/.*)", log.read_text())}
        self.assertLessEqual({*self.libraries.iterdir()}, loaded)
        of_system = {stem(file) for file in loaded
                     if not file.is_relative_to(self.prefix) and not file.is_relative_to(CONDA)}
        self.assertEqual(of_system & self.carried, set())
        self.assertEqual({name for name in of_system - EVERYWHERE if not name.startswith("ld-")},
                         set())

    def test_its_tag_and_size(self):
        self.assertRegex(self.wheel.name, r"manylinux_2_(2\d|3[0-6])_")
        self.assertLess(self.wheel.stat().st_size, 60e6)

    def test_each_library_has_its_licence_and_none_is_the_gpl(self):
        (licences,) = self.libraries.parent.glob("rbfmesh-*.dist-info/licenses")
        rows = re.findall(r"(?m)^(\S+)\t(.+)\t(\S+)=", (licences / "LIBRARIES.txt").read_text())
        self.assertLessEqual(self.carried, {stem(library) for library, _, _ in rows})
        for library, licence, source in rows:
            self.assertNotRegex(licence, r"\bA?GPL", library)
            self.assertIn(b"copyright", (licences / f"{source}.copyright").read_bytes().lower())
        for name in "Apache-2.0", "LGPL-2.1", "LGPL-3", "GPL-3":
            self.assertIn("Version", (licences / "common-licenses" / name).read_text())

    def test_a_library_of_unknown_licence_is_refused(self):
        """Readline is under the GPL."""
        build = self.folder / "with-readline"
        build.mkdir()
        run("cp", "-r", BUILD / "bin", BUILD / "python", build)
        (module,) = build.rglob("_core*.so")
        run(CONDA / "bin/patchelf", "--add-needed", "libreadline.so.8", module)
        done = attempt(ROOT / "scripts/package", "wheel", RBFMESH_BUILD_DIR=build)
        self.assertEqual(done.returncode, 1)
        self.assertIn("the licence of libreadline is not known", done.stdout)
        self.assertEqual([*build.glob("*.whl")], [])


unittest.main(argv=sys.argv[:1], verbosity=2)
