"""Moves a solver's mesh to a new boundary or new CAD, or curves it, and writes the file again.

A mesh is an OpenFOAM case's folder, a .vtu, or a file of Fluent, SU2, Gmsh, CGNS, Exodus, Abaqus,
CalculiX, Nastran or LS-DYNA. The exit status is 0 for a valid mesh, 1 for one that is not or that
has missed its target (it is still written), and 2 for an error (nothing is written). With --strict,
a warning of a solver's check gives 1 too.
"""

from __future__ import annotations

import argparse
import json
import os
import re
import signal
import sys
import time
import traceback
import warnings
from collections.abc import Callable, Sequence
from typing import Any

from . import __version__, _core, jobs, terminal
from ._arrays import Progress, as_path
from ._saving import Saving
from .design import Design
from .errors import Error, InvalidInput, MeshWarning
from .mesh import Mesh, read
from .result import Result, write_judged
from .studies import study

Report = dict[str, Any]
_MOTIONS = {
    "translate": "move the patches by this vector, last",
    "rotate": "turn them by these degrees about the origin, as ParaView's Transform does",
    "scale": "scale them about the origin, first",
    "origin": "the centre of turning and scaling; by default 0 0 0",
}
# The options that go with each way to give a motion.
_COMPANIONS = {"patch": (*_MOTIONS, "offset", "displacements"), "design": ("value",),
               "boundary": ()}
_EXIT_STATUSES = {"Valid": 0, "Error": 2}
# The options that name files which a job reads.
_INPUTS = "boundary", "displacements", "design", "target", "source", "landmarks", "first_height"
_ENDED_BY_SIGNAL = 128


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="rbfmesh", description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("--version", action="version", version=f"rbfmesh {__version__}")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    made = {}
    for run in _info, _check, _repair, _improve, _layers, _morph, _study, _fit, _curve:
        name = run.__name__.lstrip("_")
        made[name] = command = commands.add_parser(name, help=run.__doc__, description=run.__doc__)
        # Before Python 3.14, argparse takes -1e-3 for an option.
        command._negative_number_matcher = re.compile(r"-\.?\d")
        command.set_defaults(run=run)
        command.add_argument("mesh", metavar="MESH")
        command.add_argument("--json", action="store_true", help="print the report as JSON")
    for name in "fit", "curve":
        made[name].add_argument("target", metavar="TARGET", help="STEP, IGES, STL, OBJ or a "
                                "solver's file; in 2D also a CSV of x,y")
    made["fit"].add_argument("--from", dest="source", metavar="SOURCE",
                             help="the shape that the mesh was made from")
    made["fit"].add_argument("--patch", metavar="NAME", nargs="+", action="extend",
                             help="fit only these, named as for morph")
    made["fit"].add_argument("--landmarks", metavar="TABLE",
                             help="a CSV of id,x,y,z or x,y,z,dx,dy,dz: points that go just there")
    made["curve"].add_argument("--order", metavar="N", help="from 1 to 6; by default 2")
    made["layers"].add_argument("--patch", metavar="NAME", nargs="+", action="extend",
                                required=True, help="the walls, named as for morph")
    made["layers"].add_argument("--first-height", metavar="H", required=True,
                                help="a length, or a CSV of x,y,z,height")
    for name in "check", "repair", "improve", "layers", "morph", "fit", "curve":
        made[name].add_argument("-o", "--output", metavar="OUT", required=name != "check",
                                help="what to write; a .vtu gets the quality of each cell too")
        made[name].add_argument("--time", metavar="T", type=float,
                                help="write it as one step of a motion")
    made["study"].add_argument("design", metavar="DESIGN", help="a design's JSON file")
    made["study"].add_argument(
        "table", metavar="TABLE", help="a CSV with a column for each value, and perhaps for a name"
    )
    made["study"].add_argument(
        "-o", "--output", metavar="FOLDER", required=True, help="where the cases and the summary go"
    )
    made.pop("info").set_defaults(strict=False)
    for command in made.values():
        command.add_argument("--format", metavar="NAME",
                             help="write a new file: gmsh4, gmsh2, pyfr or vtu")
        command.add_argument("--overwrite", action="store_true",
                             help="replace even another case, a read-only file or an input")
        command.add_argument("--strict", action="store_true",
                             help="exit with 1 also for a valid mesh that fails a solver's check")
        command.add_argument(
            "--set", metavar="PROPERTY=VALUE", action="append", default=[],
            help="any property of the filter, such as Criterion=FiniteVolume",
        )
    _add_motions(made["morph"])
    return parser


def _add_motions(morph: argparse.ArgumentParser) -> None:
    given = morph.add_mutually_exclusive_group(required=True)
    given.add_argument(
        "--boundary", metavar="FILE",
        help="a CSV of id,x,y,z or x,y,z,dx,dy,dz, or a solver's file with the nodes moved",
    )
    given.add_argument(
        "--patch", metavar="NAME", nargs="+", action="extend",
        help="the patches that move: names, groups, patterns or PatchIds",
    )
    given.add_argument("--design", metavar="FILE", help="a design's JSON file")
    morph.add_argument("--value", metavar="NAME=NUMBER", nargs="+", action="extend",
                       help="of the design's motions; the others are as in its file")
    morph.add_argument("--offset", metavar="D", type=float,
                       help="move the patches this far along their normal, out of the mesh")
    morph.add_argument("--displacements", metavar="TABLE",
                       help="a CSV of x,y,z,dx,dy,dz and perhaps rx,ry,rz, at any points")
    for name, text in _MOTIONS.items():
        morph.add_argument(f"--{name}", metavar=tuple("XYZ"), nargs=3, type=float, help=text)


def _properties(arguments: argparse.Namespace) -> dict[str, Any]:
    properties = {}
    for assignment in arguments.set:
        name, equals, value = assignment.partition("=")
        if not equals:
            raise InvalidInput(f"--set takes PROPERTY=VALUE, but was given '{assignment}'.")
        properties[name] = value
    return properties


def _saving(arguments: argparse.Namespace) -> Saving:
    inputs = tuple(path for name in _INPUTS if (path := getattr(arguments, name, None)))
    return Saving(arguments.output, arguments.format, arguments.overwrite, arguments.time, inputs)


def _values(arguments: argparse.Namespace) -> dict[str, float]:
    values = {}
    for assignment in arguments.value or []:
        name, _, value = assignment.rpartition("=")
        try:
            values[name] = float(value)
        except ValueError:
            name = ""
        if not name:
            raise InvalidInput(f"--value takes NAME=NUMBER, but was given '{assignment}'.")
    return values


def _moved_patches(
    mesh: Mesh, arguments: argparse.Namespace, feature_angle: float
) -> tuple[jobs.Boundary, list[str]]:
    """With the warnings. The offset and the displacements add up, and the rest follows."""
    if arguments.offset is None:
        ids = mesh.patch_points(*arguments.patch, feature_angle=feature_angle)
        points = mesh.points[ids]
    else:
        names = [os.fsencode(name) for name in arguments.patch]
        ids, points = mesh._handle.offset_patches(names, feature_angle, arguments.offset)
    way, description = "ids", "by their patches"
    remarks: list[str] = []
    if arguments.displacements is not None:
        table = as_path(arguments.displacements)
        moves, description, remarks = _core.map_table(table, mesh.points[ids])
        way, points = "mapping", points + moves
    motion = {name: getattr(arguments, name) for name in _MOTIONS if getattr(arguments, name)}
    return jobs.Boundary(ids, jobs.transform(points, **motion), way, description), remarks


def _info(mesh: Mesh, arguments: argparse.Namespace, progress: Progress) -> Report:
    """List a mesh's cells and patches."""
    return {"file": mesh.info, "warnings": []}


def _check(mesh: Mesh, arguments: argparse.Namespace, progress: Progress) -> Report:
    """Tell whether a solver takes a mesh."""
    result = jobs.check(mesh, progress=progress, **_properties(arguments))
    if arguments.output is None:
        return result.report
    # Against itself, a mesh that is written has no fault that it did not have.
    written = _saving(arguments).write(mesh._handle, mesh.points, result._judging(), progress,
                                       result._arrays())
    remarks = list(dict.fromkeys(result.report["warnings"] + written["warnings"]))
    return result.report | {"written": written["written"], "warnings": remarks}


def _in_place(
    job: Callable[..., Result], mesh: Mesh, arguments: argparse.Namespace, progress: Progress,
    *given: object,
) -> Report:
    properties = _properties(arguments)
    settings = jobs.settings_of(properties if job is jobs.repair else {}, "morph")
    _saving(arguments).require(mesh._handle, settings)
    result = job(mesh, *given, progress=progress, **properties)
    return write_judged(result, _saving(arguments), progress)


def _repair(mesh: Mesh, arguments: argparse.Namespace, progress: Progress) -> Report:
    """Mend the inverted cells of a mesh, with its boundary at rest."""
    return _in_place(jobs.repair, mesh, arguments, progress)


def _improve(mesh: Mesh, arguments: argparse.Namespace, progress: Progress) -> Report:
    """Bring a mesh within its solver's limits, such as --set MaxNonOrthogonality=60."""
    return _in_place(jobs.improve, mesh, arguments, progress)


def _layers(mesh: Mesh, arguments: argparse.Namespace, progress: Progress) -> Report:
    """Give the layers on a wall a new first height."""
    height = arguments.first_height
    try:
        height = float(height)
    except ValueError:
        if not os.path.exists(height):
            raise InvalidInput("--first-height takes a number or a CSV file, but was given "
                               f"'{height}'.") from None
    return _in_place(jobs.respace_layers, mesh, arguments, progress, arguments.patch, height)


def _morph(mesh: Mesh, arguments: argparse.Namespace, progress: Progress) -> Report:
    """Move a mesh to fit a new boundary."""
    way = next(way for way in _COMPANIONS if getattr(arguments, way) is not None)
    for other, names in _COMPANIONS.items():
        for name in names:
            if other != way and getattr(arguments, name) is not None:
                raise InvalidInput(f"--{name} goes with --{other}, not with --{way}.")
    properties, saving = _properties(arguments), _saving(arguments)
    if way == "design":
        design = Design.load(mesh, arguments.design, progress=progress, **properties)
        saving.require(mesh._handle, design._job.settings())
        return write_judged(design(_values(arguments)), saving, progress)
    settings = jobs.settings_of(properties, "morph")
    saving.require(mesh._handle, settings)
    boundary, remarks = (_moved_patches(mesh, arguments, settings.feature_angle()) if way == "patch"
                         else (jobs.read_boundary(mesh, arguments.boundary), []))
    result = jobs.Morph(mesh, boundary.ids, progress=progress, **properties)(boundary.targets)
    result.report["warnings"][:0] = remarks
    matching = result.report["matching"]
    start = matching["description"].partition(" by ")[0]
    matching |= {"way": boundary.way, "description": f"{start} {boundary.description}."}
    return write_judged(result, _saving(arguments), progress)


def _study(mesh: Mesh, arguments: argparse.Namespace, progress: Progress) -> Report:
    """Write a case for each row of a table of a design's values, and a summary."""
    design = Design.load(mesh, arguments.design, **_properties(arguments))
    rows = study(design, arguments.table, arguments.output, format=arguments.format,
                 overwrite=arguments.overwrite, progress=progress)
    statuses = [row["status"] for row in rows]
    return {
        "status": max(statuses, key=lambda status: _EXIT_STATUSES.get(status, 1)),
        "message": f"{statuses.count('Valid')} of {len(rows)} rows are valid. "
                   f"See {os.path.join(arguments.output, 'summary.csv')} and designs.svg.",
        "warnings": [f"{row['name']}: {row['warnings']}" for row in rows if row.get("warnings")],
        "failed_checks": {row["name"]: row["failed_checks"] for row in rows
                          if row.get("failed_checks")},
        "rows": rows,
    }


def _fit(mesh: Mesh, arguments: argparse.Namespace, progress: Progress) -> Report:
    """Put a mesh on a changed shape."""
    shapes = arguments.target, arguments.source, arguments.patch, arguments.landmarks
    return _in_place(jobs.fit, mesh, arguments, progress, *shapes)


def _curve(mesh: Mesh, arguments: argparse.Namespace, progress: Progress) -> Report:
    """Curve a mesh to fit a surface. If that adds nodes, OUT is a .msh or .vtu."""
    properties = _properties(arguments) | ({"Order": arguments.order} if arguments.order else {})
    settings = jobs.settings_of(properties, "curve")
    _saving(arguments).require(mesh._handle, settings, curving=True)
    result = jobs.curve(mesh, arguments.target, progress=progress, **properties)
    return write_judged(result, _saving(arguments), progress)


def _run(arguments: argparse.Namespace) -> Report:
    start = time.perf_counter()
    try:
        with terminal.ProgressBar() as progress, warnings.catch_warnings():
            warnings.simplefilter("ignore", MeshWarning)  # the report has them
            mesh = read(arguments.mesh, progress=progress)
            report: Report = arguments.run(mesh, arguments, progress)
        report["warnings"] = mesh._handle.warnings() + report["warnings"]
    except Exception as error:  # an uncaught one would exit with 1, which means "written"
        message = str(error)
        if isinstance(error, MemoryError) and not isinstance(error, Error):
            message = "Memory ran out."
        elif not isinstance(error, Error):
            traceback.print_exc()
            message = f"An internal fault, worth reporting: {error}"
        report = {"status": "Error", "message": message, "warnings": []}
    return report | {"seconds": time.perf_counter() - start}


def main(words: Sequence[str] | None = None) -> int:
    """Runs the command, and returns its exit status."""
    arguments = _parser().parse_args(words)
    try:
        with terminal.interrupted_by(signal.SIGTERM, signal.SIGHUP):
            report = _run(arguments)
    except KeyboardInterrupt as interrupt:
        print("rbfmesh: interrupted", file=sys.stderr)
        return _ENDED_BY_SIGNAL + int(interrupt.args[0] if interrupt.args else signal.SIGINT)
    for warning in report["warnings"]:
        print(f"rbfmesh: warning: {warning}", file=sys.stderr)
    status = report.get("status", "Valid")
    if status == "Error":
        print(f"rbfmesh: error: {report['message']}", file=sys.stderr)
    lines = []
    if arguments.json:
        lines = [json.dumps(report, indent=2)]
    elif "file" in report:
        lines = list(terminal.describe_file(report["file"]))
    elif "rows" in report:
        lines = list(terminal.describe_study(report))
    elif status != "Error":
        lines = list(terminal.describe_job(report))
    terminal.show(lines)
    is_refused = arguments.strict and bool(report.get("failed_checks"))
    return max(_EXIT_STATUSES.get(status, 1), int(is_refused))
