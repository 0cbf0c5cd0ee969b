"""Gmsh's elements as VTK cells. Gmsh is only a tool of the tests: the plugin does not link it."""

import gmsh
import numpy as np
from vtkmodules import vtkCommonDataModel as model

from harness import source
from toolkit import data

# By the first word of Gmsh's name: the linear type, the Lagrange cell, and the reference axes that
# run from -1 to 1 in Gmsh.
FAMILIES = {
    "Line": (model.VTK_LINE, None, [0]),
    "Triangle": (model.VTK_TRIANGLE, model.vtkLagrangeTriangle, []),
    "Quadrilateral": (model.VTK_QUAD, model.vtkLagrangeQuadrilateral, [0, 1]),
    "Tetrahedron": (model.VTK_TETRA, model.vtkLagrangeTetra, []),
    "Hexahedron": (model.VTK_HEXAHEDRON, model.vtkLagrangeHexahedron, [0, 1, 2]),
    "Prism": (model.VTK_WEDGE, model.vtkLagrangeWedge, [2]),
}


def reference_nodes(element_type):
    """Where Gmsh's nodes lie in VTK's reference cell, as nodes x 3."""
    name, dimension, _, size, places, _ = gmsh.model.mesh.getElementProperties(element_type)
    nodes = np.pad(np.reshape(places, (size, dimension)), ((0, 0), (0, 3 - dimension)))
    centred = FAMILIES[name.split()[0]][2]
    nodes[:, centred] = (nodes[:, centred] + 1) / 2
    return nodes


def vtk_order(element_type):
    """The VTK cell type, and for each of its nodes the place of Gmsh's."""
    name, _, order, size, _, _ = gmsh.model.mesh.getElementProperties(element_type)
    linear, lagrange, _ = FAMILIES[name.split()[0]]
    if order == 1:
        return linear, np.arange(size)
    cell = lagrange()
    cell.GetPointIds().SetNumberOfIds(size)
    cell.GetPoints().SetNumberOfPoints(size)
    if hasattr(cell, "SetUniformOrderFromNumPoints"):
        cell.SetUniformOrderFromNumPoints(size)
    cell.Initialize()
    places = []
    for node in reference_nodes(element_type):
        weights = [0.0] * size
        cell.InterpolateFunctions(node, weights)
        places.append(np.argmax(weights))
    return cell.GetCellType(), np.argsort(places)


def current_mesh(dimension, entities=(-1,)):
    """The elements of one dimension, all of one type, in Gmsh's order, as a pipeline source."""
    (element_type,) = gmsh.model.mesh.getElementTypes(dimension)
    cell_type, order = vtk_order(element_type)
    tags, coordinates, _ = gmsh.model.mesh.getNodes()
    nodes = np.concatenate([gmsh.model.mesh.getElementsByType(element_type, entity)[1]
                            for entity in entities])
    used, cells = np.unique(nodes.reshape(-1, len(order))[:, order], return_inverse=True)
    by_tag = np.argsort(tags)
    positions = coordinates.reshape(-1, 3)[by_tag[np.searchsorted(tags[by_tag], used)]]
    return source(data.grid(positions, cell_type, cells.reshape(-1, len(order))))
