"""What `require` of scripts/lib/setup.sh says and installs, with mock programs on the PATH."""

import os
import unittest

from commands import ROOT, InScratchFolder, attempt, run

OLD, NEW = "2.5.0-1+deb12u1", "2.5.0-1+deb12u2"
UPGRADE = f"Inst libexpat1 [{OLD}] ({NEW} Debian:12/stable [amd64])"
HEADERS = f"Inst libexpat1-dev ({NEW} Debian:12/stable [amd64])"
MOCKS = {
    "apt-get": """case " $* " in
        *" -s "*libexpat1=*) exit "${PINNED_STATUS:-100}" ;;
        *" -s "*) echo "$PLAN" ;;
        " install "*) echo "INSTALL $*" && exit "${INSTALL_STATUS:-0}" ;;
    esac""",
    "dpkg-query": 'printf "installed %s\\n" $INSTALLED',
    "sudo": 'exec "$@"',
    "cmake": 'echo "$*" >>"$CMAKE_LOG" && exit "${CMAKE_STATUS:-0}"',
}


def packages_in(section):
    script = f"source scripts/lib/setup.sh; packages_in {section}"
    return run("bash", "-c", script, cwd=ROOT).split()


class Require(InScratchFolder):
    def setUp(self):
        super().setUp()
        for name, text in MOCKS.items():
            (self.folder / name).write_text(f"#!/bin/sh\n{text}\n")
            (self.folder / name).chmod(0o755)
        self.cmake_log = self.folder / "cmake.log"

    def require(self, sections, status=0, **variables):
        """What is said before the first installation, and the words of each installation."""
        done = attempt(
            "bash", "-euo", "pipefail", "-c", f"source scripts/lib/setup.sh; require {sections}",
            cwd=ROOT, PATH=f"{self.folder}:{os.environ['PATH']}", CMAKE_LOG=self.cmake_log,
            RBFMESH_BUILD_DIR=self.folder / "build", **{"INSTALLED": "bash"} | variables,
        )
        self.assertEqual(done.returncode, status, done.stdout)
        said, *installations = done.stdout.split("INSTALL ")
        return said, [text.splitlines()[0].split() for text in installations]

    def test_nothing_is_missing(self):
        installed = " ".join(packages_in("build"))
        self.assertEqual(self.require("build", INSTALLED=installed, PLAN=UPGRADE), ("", []))

    def test_an_upgrade_of_expat_is_announced_first(self):
        said, installations = self.require("build", PLAN=f"{HEADERS}\n{UPGRADE}")
        for words in f"upgraded from {OLD} to {NEW}", ".vtu", "docs/troubleshooting.md":
            self.assertIn(words, said)
        self.assertNotIn(f"libexpat1={OLD}", sum(installations, []))
        heading = said.split('"')[1]
        self.assertIn(f"## {heading}\n", (ROOT / "docs/troubleshooting.md").read_text())

    def test_expat_is_kept_where_it_can_be(self):
        said, installations = self.require("build", PLAN=f"{UPGRADE}\n{HEADERS}", PINNED_STATUS=0)
        self.assertIn(f"Keeping libexpat1 at {OLD}", said)
        self.assertEqual([words[-2:] for words in installations],
                         [[f"libexpat1={OLD}", f"libexpat1-dev={OLD}"]] * 3)

    def test_a_first_installation_of_expat_is_announced(self):
        said, _ = self.require("run", PLAN=UPGRADE.replace(f"[{OLD}] ", ""))
        self.assertIn(f"need libexpat1 {NEW}", said)

    def test_no_warning_where_expat_stays(self):
        said, installations = self.require("run", PLAN=HEADERS)
        self.assertNotIn("expat", said)
        self.assertEqual(len(installations), 1)
        self.assertFalse(self.cmake_log.exists())

    def test_what_needs_no_paraview_compiles_beside_the_later_installations(self):
        _, installations = self.require("build run")
        self.assertEqual([words[4:] for words in installations],
                         [*map(packages_in, ("core", "python", "build run"))])
        self.assertRegex(self.cmake_log.read_text(),
                         r"--target RBFMeshNumerics\n.*PYTHON=ON.*\n.*--target RBFMeshPython\n")
        self.assertEqual([*self.folder.glob("build*")], [])

    def test_the_python_package_is_not_compiled_without_its_libraries(self):
        _, installations = self.require("build", 100, INSTALL_STATUS=100,
                                        INSTALLED=" ".join(packages_in("core")))
        self.assertEqual([words[4:] for words in installations], [packages_in("python")])
        self.assertNotIn("RBFMeshPython", self.cmake_log.read_text())

    def test_only_a_failed_installation_stops_it(self):
        self.require("build", CMAKE_STATUS=1)
        self.require("build", 100, INSTALL_STATUS=100)
        for installed in "core", "core python":
            self.require("build", 100, INSTALL_STATUS=100,
                         INSTALLED=" ".join(packages_in(installed)))


unittest.main()
