"""Mesh Validity against Gmsh's own bounds on the Jacobian, on randomly curved cells."""

import unittest

import gmsh
import numpy as np
from paraview import servermanager, simple
from vtkmodules.util.numpy_support import vtk_to_numpy

from gmsh_cells import current_mesh, reference_nodes
from toolkit import session

CELLS = 60
TOLERANCE = 0.006  # our two bounds are each within 0.002, and Gmsh's within 0.001


def add_random_cells(family, dimension, order):
    """Separate cells, from nearly straight to well folded."""
    gmsh.clear()
    element_type = gmsh.model.mesh.getElementType(family, order)
    reference = reference_nodes(element_type)
    noise = np.random.default_rng(order).uniform(-1, 1, (CELLS, *reference.shape))
    noise[:, :, dimension:] = 0
    amount = np.linspace(0.02, 0.5 if order == 1 else 0.9, CELLS) / order**2.2
    positions = reference + amount[:, None, None] * noise
    positions[:, :, 0] += 3 * np.arange(CELLS)[:, None]
    entity, nodes = gmsh.model.addDiscreteEntity(dimension), 1 + np.arange(CELLS * len(reference))
    gmsh.model.mesh.addNodes(dimension, entity, nodes, positions.ravel())
    gmsh.model.mesh.addElementsByType(entity, element_type, 1 + np.arange(CELLS), nodes)


def gmsh_ratios(dimension):
    """min det J / max det J of each element."""
    options = {"JacobianDeterminant": 1, "CreateView": 1, "Recompute": 1,
               "DimensionOfElements": dimension}
    for name, value in options.items():
        gmsh.plugin.setNumber("AnalyseMeshQuality", name, value)
    gmsh.plugin.run("AnalyseMeshQuality")
    _, tags, values, _, _ = gmsh.view.getModelData(gmsh.view.getTags()[-1], 0)
    return np.ravel(values)[np.argsort(tags)]


class AgainstGmsh(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        session.load_plugin()
        gmsh.initialize()
        gmsh.option.setNumber("General.Terminal", 0)

    def compare(self, family, dimension, order):
        add_random_cells(family, dimension, order)
        checked = simple.MeshValidity(Input=current_mesh(dimension))
        cells = servermanager.Fetch(checked).GetCellData()
        ours, valid = (vtk_to_numpy(cells.GetArray(name)) for name in ("ScaledJacobian", "Valid"))
        theirs = gmsh_ratios(dimension)
        np.testing.assert_allclose(ours, theirs.clip(-1, 1), atol=TOLERANCE)
        np.testing.assert_array_equal(valid, theirs > 0)
        self.assertTrue(0 < valid.sum() < CELLS)

    def test_bounds_and_verdicts_agree(self):
        families = {"Triangle": 2, "Quadrangle": 2, "Tetrahedron": 3, "Hexahedron": 3, "Prism": 3}
        for family, dimension in families.items():
            lowest = 2 if family in ("Triangle", "Tetrahedron") else 1
            highest = 2 if family == "Prism" else 4  # Gmsh 4.8 has no bounds for higher prisms
            for order in range(lowest, highest + 1):
                with self.subTest(family=family, order=order):
                    self.compare(family, dimension, order)


if __name__ == "__main__":
    unittest.main()
