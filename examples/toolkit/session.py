"""Running the filters from pvpython, so that a failure ends the script with a failing status."""

from __future__ import annotations

import contextlib
import json
import os
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
from paraview import servermanager, simple
from vtkmodules.vtkCommonCore import vtkLogger, vtkOutputWindow, vtkStringOutputWindow
from vtkmodules.vtkIOXML import vtkXMLPolyDataReader

from . import data, inline_xml

Proxy = Any  # ParaView makes these classes at run time
READERS_OF_SOLVER_FILES = ("OpenFOAMReader", "CGNSSeriesReader", "IOSSReader")


def load_plugin() -> None:
    """Loads $RBFMESH_PLUGIN, unless ParaView has found the plugin by itself."""
    if hasattr(simple, "RBFMeshAdaptation"):
        return
    if "RBFMESH_PLUGIN" not in os.environ:
        sys.exit("error: RBFMesh is not loaded: install it, or run this through scripts/example")
    simple.LoadPlugin(os.environ["RBFMESH_PLUGIN"], ns=vars(simple))


def output_folder() -> Path:
    """The folder named by the script's first argument, or else the current one."""
    folder = Path(sys.argv[1] if len(sys.argv) > 1 else ".").resolve()
    folder.mkdir(parents=True, exist_ok=True)
    return folder


def reads_appended_arrays() -> bool:
    """Tries whether this ParaView is free of the fault that `inline_xml` describes."""
    reader = vtkXMLPolyDataReader()
    with tempfile.TemporaryDirectory() as folder:
        # The fault spares a file of under 4 kB.
        cloud = data.point_cloud(np.random.default_rng(0).random((1000, 3)))
        reader.SetFileName(str(data.write(cloud, Path(folder, "cloud.vtp"), appended=True)))
        reader.GlobalWarningDisplayOff()
        reader.Update()
        reader.GlobalWarningDisplayOn()
    return bool(reader.GetOutput().GetNumberOfPoints())


def readable(path: Path, copy: Path) -> Path:
    """The file itself or, if this ParaView could not read its arrays, a copy that it can."""
    if path.suffix.lower() not in inline_xml.SUFFIXES or reads_appended_arrays():
        return path
    try:
        if not inline_xml.rewrite(path, copy):
            return path
    except (ValueError, OSError) as error:
        sys.exit(f"error: {path}: {error}")
    print(f"This ParaView cannot read appended arrays, so {path} is read through the copy {copy}")
    return copy


@contextlib.contextmanager
def silence() -> Iterator[None]:
    """Keeps ParaView from logging the errors of something that is only being tried."""
    usual = vtkOutputWindow.GetInstance()
    vtkOutputWindow.SetInstance(vtkStringOutputWindow())
    vtkLogger.SetStderrVerbosity(vtkLogger.VERBOSITY_OFF)
    try:
        yield
    finally:
        vtkLogger.SetStderrVerbosity(vtkLogger.VERBOSITY_WARNING)
        vtkOutputWindow.SetInstance(usual)


def is_solver_mesh(reader: Proxy) -> bool:
    return bool(reader.GetXMLLabel() == "Solver Mesh Reader")


def open_file(path: Path) -> Proxy:
    """A reader that has read the file. A state finds it again from any working folder."""
    if not path.exists():
        sys.exit(f"error: there is no file '{path}'")
    name = str(path.resolve())
    if path.is_dir():
        reader = simple.SolverMeshReader(FileName=name, registrationName=path.resolve().name)
    else:
        try:
            reader = simple.OpenDataFile(name, registrationName=path.name)
        except RuntimeError:
            sys.exit(f"error: ParaView has no reader for '{path}'")
    if "Decomposepolyhedra" in reader.ListProperties():  # OpenFOAM's, until ParaView 5.13
        reader.Decomposepolyhedra = 0
    if reader.GetXMLName() in READERS_OF_SOLVER_FILES:
        with silence():
            reader.UpdatePipeline()
        if reader.GetDataInformation().GetNumberOfCells() == 0:  # as for Exodus's polyhedra
            simple.Delete(reader)
            reader = simple.SolverMeshReader(FileName=name, registrationName=path.name)
    if is_solver_mesh(reader):
        apply(reader)
    reader.UpdatePipeline()
    if reader.GetDataInformation().GetNumberOfPoints() == 0:
        hint = "" if reads_appended_arrays() else (
            ". If its parts are VTK XML files with appended arrays, this ParaView cannot read"
            " them: copy each with scripts/inline-xml"
        )
        sys.exit(f"error: ParaView finds no points in '{path}'{hint}")
    return reader


def through_file(data_set: Any, path: Path) -> Proxy:
    """Writes a data set and opens it, so that a state file can refer to it."""
    return open_file(data.write(data_set, path))


def apply(proxy: Proxy, *, allow_inverted: bool = False) -> dict[str, Any]:
    """Runs one of the plugin's filters and returns its report. Exits if the job failed."""
    proxy.UpdatePipeline()
    status = proxy.GetPropertyValue("Status")
    if status != "Valid" and not (status in ("Inverted", "Overlapping") and allow_inverted):
        sys.exit(f"error: {proxy.GetPropertyValue('StatusMessage')}")
    return json.loads(proxy.GetPropertyValue("Report"))


def fetch(proxy: Proxy, port: int = 0) -> Any:
    return servermanager.Fetch(proxy, idx=port)


def save_data(proxy: Proxy, path: Path) -> None:
    """Saves a VTK XML file with its arrays inline, which every ParaView reads."""
    simple.SaveData(str(path), proxy, DataMode="Binary")


def save_state(path: Path) -> None:
    simple.SaveState(str(path))


def clear() -> None:
    """Deletes every source, view and layout."""
    simple.ResetSession()
