"""Writes the files that the manual's scripts read into the current folder."""

from pathlib import Path

import numpy as np
from paraview import simple

import decks
from toolkit import cad_parts, data, meshes, motions

annulus = meshes.annulus(300, 24, 72)
boundary = data.moved_boundary(annulus, motions.airfoil_in_square)
data.write(data.simplex_grid(annulus), Path("mesh.vtu"))
data.write(boundary, Path("boundary.vtp"))
rows = np.c_[np.arange(annulus.boundary_count), data.points(boundary)]
np.savetxt("boundary.csv", rows, "%d,%.17g,%.17g,%.17g", header="id,x,y,z", comments="")
data.write(data.simplex_grid(meshes.ball()), Path("volume.vtu"))
Path("ring.su2").write_text(decks.su2_ring())
cad_parts.write(Path("part.msh"), cad_parts.bracket, 7)
cad_parts.write(Path("revision.step"), cad_parts.bracket, hole=56, wall=10)
angle = np.linspace(0, 2 * np.pi, 2001)
np.savetxt("circle.csv", np.c_[np.cos(angle), np.sin(angle)], "%.17g,%.17g", header="x,y")
simple.SaveData("surface.stl", simple.Sphere(Radius=1, ThetaResolution=96, PhiResolution=48))
