"""Moves a solver's mesh to a new boundary or new CAD, or curves it, and writes the file again.

    mesh = rbfmesh.read("wing.su2")
    wall = mesh.patches["wing"]
    result = rbfmesh.Morph(mesh, wall)(rbfmesh.transform(mesh.points[wall], rotate=(0, 5, 0)))
    mesh.write("new.su2", result.points)

Long calls release the GIL, and Ctrl-C stops them.
"""

from ._core import version as __version__
from .design import Design
from .errors import Error, InvalidInput, MeshWarning, ReadError, TooLarge, WriteError
from .jobs import (Boundary, Morph, check, curve, fit, improve, read_boundary, repair,
                   respace_layers, transform)
from .mapper import Mapper
from .mesh import Mesh, Outcome, PeriodicPair, read
from .motions import Bump, Gap, Lattice, Offset, Radius, Rotate, Scale, Select, Thickness, Translate
from .result import Result
from .studies import study

__all__ = [
    "Boundary", "Bump", "Design", "Error", "Gap", "InvalidInput", "Lattice", "Mapper", "Mesh",
    "MeshWarning", "Morph", "Offset", "Outcome", "PeriodicPair", "Radius", "ReadError", "Result",
    "Rotate", "Scale", "Select", "Thickness", "TooLarge", "Translate", "WriteError", "__version__",
    "check", "curve", "fit", "improve", "read", "read_boundary", "repair", "respace_layers",
    "study", "transform",
]
