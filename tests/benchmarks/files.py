"""Reading and writing a million cells beside their first Apply. Run by scripts/benchmark."""

import shutil
import sys
import tempfile
from pathlib import Path

import numpy as np

from workloads import TESTS, seconds_of, simple, source, twist

sys.path[:0] = [str(TESTS / "python"), str(TESTS / "scripts")]

import binary_files as binary  # noqa: E402
import decks  # noqa: E402
import foam_cases as foam  # noqa: E402
import rbfmesh  # noqa: E402
from blocks import cells_of, lattice  # noqa: E402
from toolkit import data  # noqa: E402

SIDE = 100
POINTS, INDEX = lattice(*[np.arange(SIDE + 1) / 50] * 3)
CELLS = cells_of(INDEX)


def text_file(path, text):
    path.write_text(text)
    return path


def cards(form, table):
    return "".join(map(form, table))


def gmsh(path, is_binary):
    with binary.gmsh_session(new_file(path)) as session:
        session.option.setNumber("Mesh.Binary", is_binary)
        session.write(str(path))
    return path


def new_file(path):
    rbfmesh.Mesh(POINTS, {"hexahedron": CELLS}).write(path)
    return path


def fluent(case, box):
    foam.run(foam.make(case, box), "foamMeshToFluent")
    path = (case / f"fluentInterface/{case.name}.msh").rename(case.with_name("a.cas"))
    shutil.rmtree(case)
    return path


def makers(folder):
    nodes, elements = decks.numbered(POINTS), decks.numbered(CELLS + 1)
    box = foam.box([SIDE] * 3)
    return {
        "OpenFOAM, ASCII": lambda: foam.make(folder / "case", box),
        "OpenFOAM, binary": lambda: foam.make(folder / "case", box, form="binary"),
        "Fluent, ASCII": lambda: fluent(folder / "case", box),
        "VTU, zlib": lambda: new_file(folder / "a.vtu"),
        "SU2": lambda: text_file(folder / "a.su2", decks.su2_zone(POINTS, CELLS, {"a": INDEX[0]})),
        "Gmsh 4.1, ASCII": lambda: gmsh(folder / "a.msh", False),
        "Gmsh 4.1, binary": lambda: gmsh(folder / "a.msh", True),
        "CGNS": lambda: binary.cgns(folder / "a.cgns", binary.unstructured(
            "box", POINTS, len(CELLS), binary.section("cells", 17, 1, len(CELLS), CELLS + 1))),
        "Exodus": lambda: binary.exodus(folder / "a.exo", POINTS, [("HEX8", CELLS)]),
        "Abaqus": lambda: text_file(folder / "a.inp", (
            f"*NODE,NSET=N\n{decks.rows(nodes)}"
            f"*ELEMENT,TYPE=C3D8,ELSET=E\n{decks.rows(elements)}")),
        "Nastran": lambda: text_file(folder / "a.bdf", (
            cards(lambda n: decks.nastran_card("GRID", [n[0], "", *n[1:]], "small"), nodes) +
            cards(lambda e: decks.nastran_card("CHEXA", [e[0], 1, *e[1:]], "small"), elements))),
        "LS-DYNA": lambda: text_file(folder / "a.k", (
            f"*NODE\n{cards(lambda n: decks.dyna_card(n, [8, 16, 16, 16], ''), nodes)}"
            "*ELEMENT_SOLID\n"
            f"{cards(lambda e: decks.dyna_card([e[0], 1, *e[1:]], [8] * 10, ''), elements)}"
            "*END\n")),
    }


def with_all_digits(path):
    """Gives the file coordinates as long as a real mesh's. Returns the boundary and its targets."""
    mesh = rbfmesh.read(path)
    unit = 2 * mesh.points / mesh.points.max(axis=0) - 1
    mesh.write(path, unit * np.pi / 3 + np.e / 1000)
    ids = np.flatnonzero(abs(unit).max(axis=1) > 1 - 1e-9)
    return data.point_cloud(twist()(unit[ids] * np.pi / 3), vtkOriginalPointIds=ids)


def trip(path, boundary):
    """The seconds of reading, of the first Apply and of writing."""
    output = path.with_name("new" + path.suffix)
    reader = simple.SolverMeshReader(FileName=str(path))
    read = seconds_of(reader)
    adapted = simple.RBFMeshAdaptation(Input=reader, DeformedBoundary=source(boundary))
    applied = seconds_of(adapted)
    writer = simple.SolverMeshWriter(Input=adapted, FileName=str(output))
    written = seconds_of(writer)
    for proxy in writer, adapted, reader:
        simple.Delete(proxy)
    shutil.rmtree(output) if output.is_dir() else output.unlink()
    return read, applied, written


def main():
    print("| Format | MB | Read, s | Write, s | First Apply, s | Read and write over Apply |")
    print("|---|--:|--:|--:|--:|--:|")
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch, "files")
        for name, make in makers(folder).items():
            folder.mkdir()
            path = make()
            boundary = with_all_digits(path)
            size = sum(file.stat().st_size for file in folder.rglob("*")) / 1e6
            read, applied, written = np.median([trip(path, boundary) for _ in range(3)], axis=0)
            print(f"| {name} | {size:.0f} | {read:.2f} | {written:.2f} | {applied:.2f} |"
                  f" {(read + written) / applied:.2f} |", flush=True)
            shutil.rmtree(folder)


main()
