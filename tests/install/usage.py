"""What every installation of the package and the command must do, with each library in use."""

import re

from binary_files import cgns_bar, exodus_bar
from commands import run
from toolkit import cad_parts

USE_PACKAGE = """
import numpy as np
import rbfmesh

print("package:", rbfmesh.__file__)
for name in "bar.cgns", "bar.exo":
    mesh = rbfmesh.read(name)
    mesh.write(f"new-{name}", mesh.points + [0, 0, 2], overwrite=True)
    moves = rbfmesh.read(f"new-{name}").points - mesh.points
    print(name, "rose by", np.unique(moves[:, 2].round(9)))
curved = rbfmesh.curve(rbfmesh.read("ball.msh"), "ball.step", order=2)
radii = np.linalg.norm(curved.points[curved.mesh.patch_points("0")], axis=1)
print("ball:", curved.status, np.unique(radii.round(9)))
"""


def write_samples(folder):
    cgns_bar(folder / "bar.cgns")
    exodus_bar(folder / "bar.exo", form="NETCDF4")
    cad_parts.write(folder / "ball.msh", cad_parts.ball, 0.6, round_circle=0)
    cad_parts.write(folder / "ball.step", cad_parts.ball)
    cad_parts.write(folder / "larger.step", cad_parts.ball, radius=1.1)


def script(folder, text):
    (folder / "script.py").write_text(text)
    return folder / "script.py"


def check_package(test, python, folder, packages, **variables):
    log = run(*python, script(folder, USE_PACKAGE), cwd=folder, **{"PYTHONPATH": None} | variables)
    for line in (f"package: {packages}/rbfmesh/__init__.py", "bar.cgns rose by [2.]",
                 "bar.exo rose by [2.]", "ball: Valid [1.]"):
        test.assertIn(line, log.splitlines())


def check_command(test, command, folder, **variables):
    log = run(command, "fit", "ball.msh", "larger.step", "-o", "larger.msh", cwd=folder,
              PYTHONPATH=None, **variables)
    test.assertIn("Valid", log)
    nodes = (folder / "larger.msh").read_text().partition("$Nodes")[2].partition("$EndNodes")[0]
    points = re.findall(r"(?m)^(\S+) (\S+) (\S+) ?$", nodes)
    test.assertAlmostEqual(max(sum(float(x) ** 2 for x in point) for point in points), 1.1 ** 2)
