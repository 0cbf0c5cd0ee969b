"""From a fresh clone to each kind of installation, which is tried once the clone is gone."""

import re
import shutil
import sys
import tempfile
import unittest
from pathlib import Path

import decks
import usage
from commands import CHECKED, PVPYTHON, ROOT, attempt, run

PARAVIEW_DIR, *CMAKE_OPTIONS = sys.argv[1:]
UNSET = dict.fromkeys(["RBFMESH_PLUGIN", "RBFMESH_BUILD_DIR", "PV_PLUGIN_PATH", "CCACHE_BASEDIR"])
USE_PLUGIN = """
from paraview.simple import *
mesh = Tetrahedralize(Input=Wavelet(WholeExtent=[0, 3, 0, 3, 0, 3]))
boundary = Transform(Input=ExtractMeshBoundary(Input=mesh))
boundary.Transform.Translate = [5, 0, 0]
adapted = RBFMeshAdaptation(Input=mesh, DeformedBoundary=boundary)
adapted.UpdatePipeline()
print(adapted.GetPropertyValue("Status"), adapted.GetDataInformation().GetBounds()[:2])
print(*{line.split()[-1] for line in open("/proc/self/maps") if "RBFMesh" in line})
"""


def clone_into(scratch):
    """Clones the tracked files as they are now, so that changes are tested before their commit."""
    origin = scratch / "origin"
    for name in run("git", "ls-files", "-z", cwd=ROOT).split("\0"):
        if (ROOT / name).is_file():
            (origin / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(ROOT / name, origin / name)
    git = ["git", "-c", "user.name=test", "-c", "user.email=test@localhost"]
    for command in (["init"], ["add", "."], ["commit", "--no-gpg-sign", "-m", "Snapshot"]):
        run(*git, *command, cwd=origin)
    run("git", "clone", origin.as_uri(), scratch / "clone")
    shutil.rmtree(origin)
    return scratch / "clone"


def paraview_without_qt_or_mpi(scratch):
    """A package that describes this machine's ParaView as having neither."""
    folder = scratch / "minimal-paraview"
    folder.mkdir()
    (folder / "paraview-config.cmake").write_text(
        f'include("{PARAVIEW_DIR}/paraview-config.cmake")\n'
        "set(PARAVIEW_USE_QT OFF)\nset(PARAVIEW_USE_MPI OFF)\n"
    )
    shutil.copy(Path(PARAVIEW_DIR, "paraview-config-version.cmake"), folder)
    return folder


def needed_libraries(library):
    return re.findall(r"NEEDED\s+(\S+)", run("objdump", "-p", library))


class Installations(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        if attempt("git", "ls-files", "--error-unmatch", "README.md", cwd=ROOT).returncode:
            raise unittest.SkipTest("this is not a git checkout")
        scratch = tempfile.TemporaryDirectory(prefix="rbfmesh-")
        cls.addClassCleanup(scratch.cleanup)
        cls.scratch = Path(scratch.name).resolve()
        clone = clone_into(cls.scratch)
        # With the options of the build under test, ccache has most objects already.
        environment = UNSET | {"RBFMESH_CMAKE_OPTIONS": " ".join(CMAKE_OPTIONS)}
        cls.demo_log = run("scripts/demo", cwd=clone, **environment)
        run("scripts/package", cwd=clone, **environment)
        cls.changes = run("git", "status", "--porcelain", cwd=clone)
        shutil.move(clone / "output/demo", cls.scratch)
        cls.package = shutil.move(next(clone.glob("build/*.deb")), cls.scratch)
        run("cmake", "--install", clone / "build", "--prefix", cls.scratch / "full")
        for name, options in {
            "minimal": f"-DParaView_DIR={paraview_without_qt_or_mpi(cls.scratch)}",
            "core": "-DRBFMESH_BUILD_PLUGIN=OFF -DCMAKE_DISABLE_FIND_PACKAGE_ParaView=ON",
        }.items():
            build = f"source scripts/lib/setup.sh; configure -DRBFMESH_BUILD_TESTS=OFF {options}"
            variables = environment | {"RBFMESH_BUILD_DIR": clone / f"build-{name}"}
            run("bash", "-ec", f"{build}; build", cwd=clone, **variables)
            run("cmake", "--install", clone / f"build-{name}", "--prefix", cls.scratch / name)
        pip = [sys.executable, "-m", "pip", "--isolated", "--no-cache-dir"]
        offline = ["--no-index", "--no-deps"]
        run(*pip, "wheel", *offline, "-w", cls.scratch, clone, **environment)
        for name, source in (("wheel", next(cls.scratch.glob("*.whl"))),
                             ("git", f"git+{clone.as_uri()}")):
            run(sys.executable, "-m", "venv", "--system-site-packages", "--without-pip",
                cls.scratch / name)
            run(cls.scratch / name / "bin/python", *pip[1:], "install", *offline, source, cwd="/",
                **environment)
        shutil.rmtree(clone)

    def assert_works(self, prefix, pvpython="pvpython", **variables):
        script = self.scratch / "use_plugin.py"
        script.write_text(USE_PLUGIN)
        log = run(CHECKED, pvpython, "--no-mpi", "--dr", script, cwd="/", **UNSET | variables)
        self.assertIn("Valid (5.0, 8.0)", log)
        self.assertIn(f"{prefix}/lib/RBFMesh/RBFMesh.so", log)

    def assert_has_python(self, prefix):
        """Each Python has the package where it would look if the prefix were /usr."""
        folder = Path(tempfile.mkdtemp(dir=self.scratch))
        usage.write_samples(folder)
        usage.check_command(self, prefix / "bin/rbfmesh", folder)
        (module,) = prefix.rglob("_core*.so")
        packages = module.parents[1]
        for python in ["/usr/bin/python3"], PVPYTHON:
            searched = run(*python, usage.script(folder, "import sys; print(*sys.path)"),
                           PYTHONPATH=None)
            self.assertIn(f"/usr/{packages.relative_to(prefix)}", searched.split())
            usage.check_package(self, python, folder, packages, PYTHONPATH=packages,
                                PV_PLUGIN_PATH=prefix / "lib/RBFMesh")

    def test_the_demo_runs_in_a_fresh_clone(self):
        for name in ("adapted.vtu", "before-after.png", "state.pvsm"):
            self.assertGreater((self.scratch / "demo" / name).stat().st_size, 10000, self.demo_log)
        self.assertEqual(self.changes, "")

    def test_cmake_install(self):
        prefix = self.scratch / "full"
        self.assert_works(prefix, PV_PLUGIN_PATH=prefix / "lib/RBFMesh")
        self.assert_has_python(prefix)

    def test_the_package_has_the_command_and_the_python_package(self):
        run("dpkg-deb", "--raw-extract", self.package, self.scratch / "raw")
        self.assert_has_python(self.scratch / "raw/usr")
        self.assertEqual(run("head", "-1", self.scratch / "raw/usr/bin/rbfmesh"),
                         "#!/usr/bin/python3\n")
        self.assertIn("py3clean", (self.scratch / "raw/DEBIAN/prerm").read_text())

    def test_paraview_finds_the_package_by_itself(self):
        """Unpacks it into a scratch root, to which ParaView's executable is copied too."""
        run("dpkg-deb", "--extract", self.package, self.scratch / "root")
        prefix = self.scratch / "root/usr"
        self.assert_works(prefix, shutil.copy(shutil.which("pvpython"), prefix / "bin"))
        self.assertEqual([*prefix.rglob("*.h"), *prefix.rglob("*.a")], [])

    def test_the_package_depends_on_all_that_it_links(self):
        depends = run("dpkg-deb", "--field", self.package, "Depends")
        named = set(re.findall(r"(?:^|[,|] )([\w.+-]+)", depends))
        plugin, module = (next((self.scratch / "full/lib").rglob(name))
                          for name in ("RBFMesh.so", "_core*.so"))
        for library in {*needed_libraries(plugin), *needed_libraries(module)}:
            owners = set(re.findall(r"^[\w.+-]+", run("dpkg", "--search", f"*/{library}"), re.M))
            self.assertTrue(owners & named, f"{library} is from {owners}, not among {depends}")
        for package in "paraview (<< ", "python3 (<< ", "python3-numpy":
            self.assertIn(package, depends)

    def test_without_qt_or_mpi(self):
        prefix = self.scratch / "minimal"
        libraries = needed_libraries(prefix / "lib/RBFMesh/RBFMesh.so")
        self.assertEqual([name for name in libraries if re.search("(?i)qt|pq|mpi", name)], [])
        self.assert_works(prefix, PV_PLUGIN_PATH=prefix / "lib/RBFMesh")

    def test_pip_installs_a_wheel_and_from_git(self):
        (self.scratch / "ring.su2").write_text(decks.su2_ring())
        for name in "wheel", "git":
            prefix, options = self.scratch / name, {"cwd": self.scratch, "PYTHONPATH": None}
            log = run(prefix / "bin/rbfmesh", "morph", "ring.su2", "-o", f"{name}.su2", "--patch",
                      "body", "--translate", 0.5, 0, 0, **options)
            self.assertIn("Valid", log)
            script = f"import rbfmesh as r; print(r.__file__, r.read('{name}.su2').points[0])"
            self.assertRegex(run(prefix / "bin/python", "-c", script, **options),
                             rf"{prefix}/lib/.* \[1.5 0. +0. \]")
            (module,) = prefix.rglob("_core*.so")
            self.assertNotIn("vtk", " ".join(needed_libraries(module)))
            self.assertTrue(module.with_name("py.typed").exists())

    def test_a_solver_links_core_alone(self):
        source = shutil.copytree(ROOT / "tests/install/solver", self.scratch / "solver")
        build = source / "build"
        run("cmake", "-S", source, "-B", build, f"-DCMAKE_PREFIX_PATH={self.scratch / 'core'}")
        run("cmake", "--build", build)
        for program in "solver", "released":
            for found, expected in zip(run(build / program).split(), (3, 1, 0), strict=True):
                self.assertAlmostEqual(float(found), expected)
        self.assertNotIn("vtk", " ".join(needed_libraries(build / "solver")))


unittest.main(argv=sys.argv[:1], verbosity=2)
