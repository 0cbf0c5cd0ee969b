"""Takes the README's two pictures into a folder: job_picture.py FOLDER. Run in pvpython.

OpenFOAM's own airFoil2D example is pitched in the GUI and saved, and simpleFoam solves it.
"""

import gzip
import shutil
import sys
from pathlib import Path

from paraview import simple

import foam_cases
from playback import HEAD, WINDOW, Playback
from toolkit import pictures

EXAMPLE = "/usr/share/doc/openfoam-examples/examples/incompressible/simpleFoam/airFoil2D"
HALF_HEIGHT = 34


def unpack(case):
    shutil.copytree(EXAMPLE, case)
    for packed in case.rglob("*.gz"):
        packed.with_suffix("").write_bytes(gzip.decompress(packed.read_bytes()))
        packed.unlink()
    (case / "airFoil2D.foam").touch()
    return case / "airFoil2D.foam"


def pitch(source, saved):
    gui = Playback(source.parent.parent)
    gui.python(f"open_by_default({str(source)!r})")
    gui.create("MoveBoundary")
    gui.pause()
    gui.edit(f"{HEAD}/Patches", "setCheckState", "2.0,2")
    gui.edit("Rotate/DoubleLineEdit2", "set_string", "6")
    gui.edit(f"{HEAD}/Morph", "activate")
    gui.python(f"close_in({HALF_HEIGHT})")
    gui.python("record('pitched')")
    gui.screenshot("job-morphed")
    gui.edit(f"{HEAD}/Save", "activate")
    gui.event(f"{WINDOW}/FileSaveDialog", "filesSelected", saved)
    records, errors = gui.play()
    assert not errors and records["pitched"]["properties"]["Patches"] == ["walls"], records


def draw_flow(case, title, path):
    flow = simple.OpenDataFile(str(case))
    view = simple.CreateRenderView(ViewTime=flow.TimestepValues[-1], OrientationAxesVisibility=0,
                                   UseColorPaletteForBackground=0, Background=[1, 1, 1])
    display = simple.Show(flow, view, Ambient=0.3)
    simple.ColorBy(display, ("POINTS", "U", "Magnitude"))
    display.LookupTable.ApplyPreset("Viridis (matplotlib)")
    display.LookupTable.RescaleTransferFunction(0, 40)
    pictures.add_legend(view, "U").Title = "Speed, m/s"
    pictures.add_title(view, simple.Text(Text=title))
    simple.Render(view)
    view.CameraParallelProjection, view.CameraParallelScale = 1, HALF_HEIGHT
    view.CameraFocalPoint, view.CameraPosition = [0, 0, 0], [0, 0, 100]
    simple.SaveScreenshot(str(path), view, ImageResolution=[640, 800])


def main(folder):
    saved = folder / "pitched/pitched.foam"
    saved.parent.mkdir()
    pitch(unpack(folder / "airFoil2D"), saved)
    log = foam_cases.run(saved.parent, "simpleFoam")
    assert "converged" in log, log[-2000:]
    draw_flow(saved, "simpleFoam on the saved case", folder / "job-solved.png")


main(Path(sys.argv[1]))
