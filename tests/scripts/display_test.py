"""How the outputs look in a new display, with no settings made."""

import sys
import unittest

import numpy as np
from paraview import simple

import samples
import state_scene
from commands import InScratchFolder
from toolkit import data, session


class Displays(InScratchFolder):
    def setUp(self):
        super().setUp()
        session.clear()
        state_scene.build()
        self.view = simple.CreateRenderView()

    def show(self, name):
        display = simple.Show(simple.FindSource(name), self.view)
        simple.Render(self.view)
        return display

    def test_colour_is_quality_from_0_to_1(self):
        for name, array in (("Robust", "ShapePreservation"), ("Curved", "ScaledJacobian"),
                            ("Validity", "ScaledJacobian")):
            display = self.show(name)
            self.assertEqual(list(display.ColorArrayName), ["CELLS", array])
            self.assertEqual(display.LookupTable.RGBPoints[::4], [0, 0.25, 0.5, 0.75, 1])
            self.assertEqual(display.LookupTable.AutomaticRescaleRangeMode, "Never")

    def test_every_measure_is_red_at_its_bad_end(self):
        self.show("Paper")
        for array, bad in (("VertexQuality_013", 0), ("Quality_002", 0), ("Overlapping", 1),
                           ("NonOrthogonality", 70), ("SkewnessBefore", 4), ("Flatness", 0.8)):
            points = np.reshape(simple.GetColorTransferFunction(array).RGBPoints, (-1, 4))
            self.assertEqual(points[(points[:, 1] - points[:, 2]).argmax(), 0], bad, array)

    def test_a_good_boundary_layer_is_not_red(self):
        wing = samples.wing(16, 24, first=1e-5)
        mesh = session.through_file(wing.grid(), self.folder / "wing.vtu")
        wall = wing.boundary(samples.flex(), wing.rim[:len(wing.rim) // 2])
        wall = session.through_file(wall, self.folder / "wall.vtp")
        bent = simple.RBFMeshAdaptation(Input=mesh, DeformedBoundary=wall)
        layer = slice(len(wing.cells) // 24)
        self.assertLess(data.values(session.fetch(bent).GetCellData(), "Quality")[layer].max(), 0.1)
        for proxy in bent, simple.MeshValidity(Input=bent), simple.MeshRepair(Input=bent):
            shown = simple.Show(proxy, self.view).ColorArrayName[1]
            values = data.values(session.fetch(proxy).GetCellData(), shown)[layer]
            self.assertGreater(np.median(values), 0.75, shown)  # light blue

    def test_curved_cells_are_subdivided(self):
        for name in ("Curved", "Validity"):
            self.assertEqual(self.show(name).NonlinearSubdivisionLevel, 3)

    def test_only_a_boundary_has_wide_lines(self):
        self.assertEqual([self.show(name).LineWidth for name in ("Boundary", "Robust")], [2.5, 1])

    def test_the_history_is_a_chart_of_quality(self):
        history = simple.OutputPort(simple.FindSource("Paper"), 1)
        chart = simple.Show(history, simple.CreateXYPlotView())
        self.assertEqual((chart.XArrayName, chart.UseIndexForXAxis), ("Iteration", 0))
        self.assertEqual(sorted(chart.SeriesVisibility), ["MeanQuality", "MinQuality"])

    def test_the_progress_bar_is_told_the_stage(self):
        bar, texts = simple.servermanager.ActiveConnection.Session.GetProgressHandler(), set()
        bar.SetProgressInterval(0.01)
        tag = bar.AddObserver("ProgressEvent", lambda *_: texts.add(bar.GetLastProgressText()))
        self.addCleanup(bar.RemoveObserver, tag)
        disk = simple.FindSource("Disk1")
        disk.RadialResolution, disk.CircumferentialResolution = 24, 120
        simple.FindSource("Moved").UpdatePipeline()
        texts.clear()
        session.apply(simple.FindSource("Robust"))
        # VTK itself announces the start and the end, under the name of the class.
        self.assertTrue([text for text in texts if "ing" in text and "vtk" not in text], texts)

    def test_the_users_choices_last(self):
        self.show("Robust").LookupTable.RescaleTransferFunction(0.5, 0.9)
        self.assertEqual(self.show("Paper").LookupTable.RGBPoints[0], 0.5)
        display = self.show("Curved")
        display.NonlinearSubdivisionLevel, display.ColorArrayName = 1, ["POINTS", ""]
        simple.SaveState(str(self.folder / "state.pvsm"))
        session.clear()
        simple.LoadState(str(self.folder / "state.pvsm"))
        loaded = simple.GetDisplayProperties(simple.FindSource("Curved"), simple.GetViews()[0])
        self.assertEqual((loaded.NonlinearSubdivisionLevel, loaded.ColorArrayName[1]), (1, ""))


session.load_plugin()
unittest.main(argv=sys.argv[:1])
