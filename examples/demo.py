"""Moves a mesh to fit a boundary, and writes the mesh, a picture and a state file.

The picture and the state set the iterations of the Paper method beside the default's result.
With no files given, it turns an annulus into a square with an airfoil in it.
"""

from __future__ import annotations

import argparse
import ast
import contextlib
import sys
from pathlib import Path

from paraview import simple

from toolkit import comparison, contact_sheet, data, meshes, motions, session, stepping
from toolkit.session import Proxy

RESULTS = ("adapted.vtu", "adapted.vtm", "before-after.png", "state.pvsm")
TABLES = (".csv", ".tsv", ".txt")


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="scripts/demo", description=__doc__)
    parser.add_argument("output", type=Path)
    parser.add_argument("files", type=Path, nargs="*")
    parser.add_argument("--set", action="append", default=[])
    return parser.parse_args()


def read_table(path: Path, mesh: Proxy) -> Proxy:
    table = simple.BoundaryFromTable(
        Input=mesh, FileName=str(path.resolve()), registrationName=path.name
    )
    print(session.apply(table)["message"])
    return table


def open_copy_if_needed(path: Path, copy: Path) -> Proxy:
    return session.open_file(session.readable(path, copy.with_suffix(path.suffix)))


def open_inputs(files: list[Path], folder: Path) -> tuple[Proxy, Proxy]:
    if not files:
        annulus = meshes.annulus()
        boundary = data.moved_boundary(annulus, motions.airfoil_in_square)
        return (
            session.through_file(data.simplex_grid(annulus), folder / "annulus.vtu"),
            session.through_file(boundary, folder / "airfoil-in-square.vtp"),
        )
    mesh = open_copy_if_needed(files[0], folder / "mesh-inline")
    if files[1].suffix.lower() in TABLES:
        return mesh, read_table(files[1], mesh)
    return mesh, open_copy_if_needed(files[1], folder / "boundary-inline")


def solver_file(folder: Path, mesh: Path) -> Path:
    """Where the mesh goes in its own format."""
    if mesh.is_dir() or mesh.suffix.lower() == ".foam":
        return folder / "adapted-case"
    endings = mesh.suffixes[-2:] if mesh.suffix == ".gz" else [mesh.suffix]
    return folder / "".join(["adapted", *endings])


def clear_old_results(folder: Path, inputs: list[Path]) -> None:
    """A failed run must not leave an earlier run's mesh looking like its own."""
    results = [folder / name for name in RESULTS] + [solver_file(folder, p) for p in inputs[:1]]
    for path in inputs:
        if path.resolve() in results:
            sys.exit(f"error: the result would overwrite {path}: choose another --output")
    for path in results:
        if not path.is_dir():
            path.unlink(missing_ok=True)


def set_property(proxy: Proxy, assignment: str) -> None:
    name, _, text = assignment.partition("=")
    if name not in proxy.ListProperties():
        sys.exit(f"error: --set {assignment}: no such property; see docs/reference/properties.md")
    try:
        value = ast.literal_eval(text)
    except (ValueError, SyntaxError):
        value = text
    try:
        setattr(proxy, name, value)
    except (ValueError, TypeError) as error:
        sys.exit(f"error: --set {assignment}: {error}")


def save_mesh(adapted: Proxy, folder: Path) -> None:
    """Always a .vtu; for a mesh in blocks, also a .vtm that keeps them."""
    if adapted.GetDataInformation().IsCompositeDataSet():
        blocks = simple.ConvertToMultiBlock(Input=adapted)
        session.save_data(blocks, folder / "adapted.vtm")
        simple.Delete(blocks)
    single = simple.MergeBlocks(Input=adapted, MergePoints=0)
    session.save_data(single, folder / "adapted.vtu")
    simple.Delete(single)


def save_solver_file(mesh: Proxy, adapted: Proxy, path: Path) -> Proxy | None:
    """Returns the writer, if the mesh is a solver's and could be written back."""
    ours = session.is_solver_mesh(mesh)
    if not ours and mesh.GetXMLName() not in session.READERS_OF_SOLVER_FILES:
        return None
    writer = simple.SolverMeshWriter(Input=adapted, FileName=str(path))
    # ParaView's readers take some files that cannot be written back, and the rest is still of use.
    with contextlib.nullcontext() if ours else session.silence():
        writer.UpdatePipeline()
    if writer.GetPropertyValue("Status") != "Error":
        return writer
    if ours:
        sys.exit(f"error: {writer.GetPropertyValue('StatusMessage')}")
    print(f"{path} is left out: {writer.GetPropertyValue('StatusMessage')}")
    return None


def main() -> None:
    arguments = parse_arguments()
    folder = session.output_folder()
    clear_old_results(folder, arguments.files)
    session.load_plugin()
    mesh, boundary = open_inputs(arguments.files, folder)
    adapted = simple.RBFMeshAdaptation(Input=mesh, DeformedBoundary=boundary)
    for assignment in arguments.set:
        set_property(adapted, assignment)
    session.apply(adapted, allow_inverted=True)
    save_mesh(adapted, folder)
    compared = comparison.compare(mesh, boundary, adapted)
    print(compared.summary())
    contact_sheet.save(compared, folder / "before-after.png")
    stepping.set_up(compared)
    session.save_state(folder / "state.pvsm")
    written = [folder / name for name in RESULTS if (folder / name).exists()]
    own = solver_file(folder, arguments.files[0]) if arguments.files else None
    writer = save_solver_file(mesh, adapted, own) if own else None
    print("Wrote", *written, *([own] if writer else []), sep="\n  ")
    session.apply(adapted)  # solves nothing again, but fails if a cell is inverted
    if writer and writer.GetPropertyValue("Status") != "Valid":
        sys.exit(f"error: {writer.GetPropertyValue('StatusMessage')}")
    print(adapted.GetPropertyValue("StatusMessage"))


if __name__ == "__main__":
    main()
