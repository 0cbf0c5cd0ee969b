"""Runs the plugin's filters as a script does, and keeps all that a user would see of the run."""

import json
import re
import unittest

import numpy as np
from paraview import servermanager, simple
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkCommonCore import vtkLogger, vtkOutputWindow, vtkStringOutputWindow

from samples import leaves
from toolkit import data, session

session.load_plugin()


class Run:
    """One update of a filter, after setting some of its properties."""

    def __init__(self, proxy, time=None, **properties):
        for name, value in properties.items():
            setattr(proxy, name, value)
        usual, captured = vtkOutputWindow.GetInstance(), vtkStringOutputWindow()
        vtkOutputWindow.SetInstance(captured)
        vtkLogger.SetStderrVerbosity(vtkLogger.VERBOSITY_OFF)
        try:
            proxy.UpdatePipeline(time)
        finally:
            vtkLogger.SetStderrVerbosity(vtkLogger.VERBOSITY_WARNING)
            vtkOutputWindow.SetInstance(usual)
        self.proxy, self.log = proxy, captured.GetOutput()
        algorithm = proxy.GetClientSideObject()
        self.outputs = []
        for port in range(algorithm.GetNumberOfOutputPorts()):
            self.outputs.append(algorithm.GetOutputDataObject(port).NewInstance())
            self.outputs[-1].DeepCopy(algorithm.GetOutputDataObject(port))
        self.mesh = self.outputs[0] if self.outputs else None
        self.status = proxy.GetPropertyValue("Status")
        self.message = proxy.GetPropertyValue("StatusMessage")
        self.report = json.loads(proxy.GetPropertyValue("Report"))
        self.errors = len(re.findall("^ERROR", self.log, re.MULTILINE))
        self.warnings = len(re.findall("^Warning", self.log, re.MULTILINE))

    @property
    def points(self):
        return data.points(self.mesh)

    def at_points(self, name):
        return data.values(self.mesh.GetPointData(), name)

    def at_cells(self, name):
        return data.values(self.mesh.GetCellData(), name)

    def field(self, name):
        return self.mesh.GetFieldData().GetAbstractArray(name).GetValue(0)


def source(data_object):
    if isinstance(data_object, servermanager.Proxy):
        return data_object
    producer = simple.TrivialProducer()
    producer.GetClientSideObject().SetOutput(data_object)
    producer.UpdatePipeline()
    return producer


def adapt(mesh, boundary, **properties):
    return Run(simple.RBFMeshAdaptation(Input=source(mesh), DeformedBoundary=source(boundary)),
               **properties)


def curve(mesh, target, **properties):
    return Run(simple.RBFMeshCurving(Input=source(mesh), TargetSurface=source(target)),
               **properties)


def validity(mesh, **properties):
    return Run(simple.MeshValidity(Input=source(mesh)), **properties)


def repair(mesh, **properties):
    return Run(simple.MeshRepair(Input=source(mesh)), **properties)


def sensitivity(mesh, boundary, **properties):
    return Run(simple.BoundarySensitivity(Input=source(mesh), DeformedBoundary=source(boundary)),
               **properties)


def extract_boundary(mesh, **properties):
    return Run(simple.ExtractMeshBoundary(Input=source(mesh)), **properties)


def contents(data_set):
    """The bytes of the points, the cells and every numeric array, by name."""
    arrays = {"points": data_set.GetPoints().GetData()}
    if data_set.IsA("vtkUnstructuredGrid"):
        arrays["cells"] = data_set.GetCells().GetConnectivityArray()
        arrays["types"] = data_set.GetCellTypesArray()
    for where, attributes in enumerate((data_set.GetPointData(), data_set.GetCellData(),
                                        data_set.GetFieldData())):
        for index in range(attributes.GetNumberOfArrays()):
            if attributes.GetArray(index):
                arrays[where, attributes.GetArrayName(index)] = attributes.GetArray(index)
    return {name: vtk_to_numpy(array).tobytes() for name, array in arrays.items()}


class FilterTest(unittest.TestCase):
    def valid(self, run):
        """Returns a run, which must have ended well and in silence."""
        self.assertEqual((run.status, run.log), ("Valid", ""), run.message)
        return run

    def reshaping(self, run):
        """The same, but that it may warn of a wall that was not given and changes shape."""
        others = [line for line in run.report["warnings"] if "not given, but changes" not in line]
        self.assertEqual((run.status, others), ("Valid", []), run.message)
        return run

    def refused(self, run, *phrases):
        """There must be one error that has all the phrases, and nothing in any output."""
        self.assertEqual((run.status, run.errors), ("Error", 1), run.log or run.message)
        self.assertIn(run.message, run.log)
        self.assertEqual(run.field("Status"), "Error")
        for phrase in phrases:
            self.assertIn(phrase, run.message)
        for output in run.outputs:
            self.assertEqual(output.GetNumberOfRows() if output.IsA("vtkTable") else
                             sum(leaf.GetNumberOfPoints() for leaf in leaves(output)), 0)

    def same_contents(self, first, second):
        a, b = contents(first), contents(second)
        self.assertEqual([name for name in {*a, *b} if a.get(name) != b.get(name)], [])

    @staticmethod
    def equal(actual, expected):
        np.testing.assert_array_equal(actual, expected)

    @staticmethod
    def close(actual, expected, tolerance=1e-9):
        np.testing.assert_allclose(actual, expected, rtol=0, atol=tolerance)
