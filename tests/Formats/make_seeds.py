"""Writes the files that the fuzzer starts from: make_seeds.py FOLDER.

Each sample is a folder FORMAT/NAME, in which `main.*` or the folder itself is what is opened.
"""

import gzip
import shutil
import struct
import sys
import zlib
from pathlib import Path

import meshio
import numpy as np

import binary_files as binary
import decks
import fluent_files
import foam_cases as foam
from blocks import CUBE, bar

ROOT = Path(sys.argv[1])
shutil.rmtree(ROOT, ignore_errors=True)


def place(sample, name):
    (ROOT / sample).mkdir(parents=True, exist_ok=True)
    return ROOT / sample / name


def write(sample, name, content):
    place(sample, name).write_bytes(content if isinstance(content, bytes) else content.encode())


write("su2/zones", "main.su2", decks.su2_zones())
write(
    "su2/halo", "main.su2",
    decks.su2_channel(nx=2, ny=1).replace("NMARK= 4", "NMARK= 6") +
    "".join(f"MARKER_TAG= SEND_RECEIVE\nMARKER_ELEMS= 1\nSEND_TO= {to}\n1 {point} 1\n"
            for to, point in ((1, 0), (-1, 2))) + "FFD_SURFACE_POINTS= 1\nfloor 0 1 1 1\n")
write("su2/packed", "main.su2.gz", gzip.compress(decks.su2_channel().encode(), mtime=0))

write("abaqus/assembly", "main.inp", decks.abaqus_assembly())
write("abaqus/include", "nodes.inp", "1,1,0,0\n2,2,0\n3,2,90,0\n4,1,90\n")
write("abaqus/include", "main.inp", (
    "*SYSTEM\n1,1,1,1,2,1\n1,1,5\n*NODE,SYSTEM=C,INPUT=nodes.inp,NSET=N\n"
    "*ELEMENT,TYPE=S4R,ELSET=E\n"
    "1,1,2,\n3,4\n*ELEMENT,TYPE=B32\n2,1,2,3\n*NSET,NSET=M,ELSET=E\n*SURFACE,NAME=A\nE,E1\n"
    "*SURFACE,NAME=B,TYPE=NODE\nM\n*TIE,CYCLIC SYMMETRY\nA,B\n"
    "*CYCLIC SYMMETRY MODEL,N=4\n0,0,0,1\n"))

for form in "small", "large", "free", "tabs":
    write(f"nastran/{form}", "main.bdf", decks.nastran_bar(form))
write("nastran/systems", "main.bdf", "INCLUDE 'grids\n.inc'\nCTETRA,1,1,1,2,3,4\nCROD,2,2,1,2\n")
write("nastran/systems", "grids.inc", (
    "CORD2C,2,0,0.,0.,1.,0.,0.,2.\n,1.,0.,1.\nCORD1S,3,1,2,3\nGRDSET,,2\nGRID,1,0,1.,2.,3.\n"
    "GRID,2,,2.,90.,1.\nGRID*,3,2,2.,10.\n*,5.\nGRID,4,2,1.,1.,1.\nSPC,1,1,1,0.,2,1,0.\n"))
write("nastran/joints", "main.bdf", decks.nastran_bar("free").replace("ENDDATA", (
    "BSURF,1,1,THRU,9,BY,2\nBSURFS,2,,,,2,1,2,3\nBCPROP,3,7,THRU,8\nBEDGE,4,99,1,2\n"
    "BGSET,5,1,2,0.1\n,,3,4\nBCBODY,6,3D,DEFORM,1\nBCBODY1,7,,3D,DEFORM,3\nBCONECT,8,,,6,7\n"
    "BCTABLE,9,,,1\n,SLAVE,6,0.1\n,MASTERS,7\nCWELD,10,1,3,ELEMID,4,5\n,99,1\n"
    "BCSURF,14,,3D,,FACE\n,1,S4,ELEM\nBCONECT,15\n,SECNDRY,14\n,PRIMARY,6,7\n"
    "CFAST,11,1,PROP,7,8,6\nRBE2,12,1,123,2,3\nRBE3,13,,4,123,1.,123,5,6\nENDDATA")))

for form in "fixed", "long", "commas", "tabs":
    write(f"lsdyna/{form}", "main.k", decks.dyna_bar(form))
write("lsdyna/include", "cube.k", f"*NODE\n{decks.rows(decks.numbered(CUBE), ',')}"
      "*ELEMENT_SOLID\n1,1\n1,2,3,4,5,5,8,8\n*ELEMENT_SHELL_THICKNESS\n2,2,1,2,3,3\n1,1,1,1\n"
      "*SET_NODE_LIST_GENERATE\n1\n1,5\n")
write("lsdyna/include", "main.k", "*KEYWORD\n*DEFINE_TRANSFORMATION\n7\nROTATE,0,0,1,0,0,0,90\n"
      "SCALE,2\n*INCLUDE_TRANSFORM\ncu +\nbe.k\n100,100,100\n\n1,1,2\n7\n*END\n")

for version, cells, order in (2.2, "tetra", 1), (4.1, "tetra", 1), (4.1, "wedge", 2):
    for is_binary in False, True:
        binary.gmsh_block(place(f"gmsh/{version}{cells}{is_binary}", "main.msh"), cells, order,
                          version, is_binary)

foam.make(place("openfoam/ascii", ""), foam.box((3, 2, 2)), polyhedra=True)
foam.make(place("openfoam/binary", ""), foam.SECTOR, form="binary")
case = foam.decompose(foam.make(place("openfoam/split", ""), foam.box((2, 2, 1), "cyclic")),
                      (2, 1, 1))
shutil.rmtree(case / "constant/polyMesh")
case = foam.decompose(foam.make(place("openfoam/collated", ""), foam.box((2, 2, 1))), (2, 1, 1),
                      "-fileHandler", "collated")
shutil.rmtree(case / "constant/polyMesh")
for unread in [*ROOT.glob("openfoam/*/system/*"), *ROOT.glob("openfoam/**/polyMesh/**/*")]:
    kept = "points faces owner neighbour boundary pointProcAddressing controlDict".split()
    if unread.is_file() and unread.name not in kept:
        unread.unlink()

case = foam.make(place("openfoam/restart", ""), foam.box((1, 1, 1)))
shutil.copytree(case / "constant/polyMesh", case / "2/polyMesh",
                ignore=lambda _, names: set(names) - {"points"})
write("openfoam/restart", "constant/dynamicMeshDict", "a {cellZone b; c (d {cellZone e;});} f $a;")
write("openfoam/restart", "system/more", "a {b {t 2;} u $..t; code #{ } #};} #inputMode merge\n")
write("openfoam/restart", "system/controlDict", (
    '#include "${FOAM_CASE}/system/more" /* x */\n$a;\n#ifeq ${X:-1} 1\nstartFrom startTime;\n'
    '#else\n#remove (a "b")\n#endif\n#default startTime $:a.b.t; f {#includeFunc f(x) // y\n}'))

for axes, precision in (2, 0), (3, 0), (3, 2), (2, 3):
    write(f"fluent/{axes}{precision}", "main.cas",
          fluent_files.fluent(*fluent_files.sector(axes), precision))

points, _, cells = bar(2, 1, 1)
for is_binary, compression in (False, None), (True, None), (True, "lzma"):
    meshio.vtu.write(place(f"vtu/{is_binary}{compression}", "main.vtu"), meshio.Mesh(
        points, {"hexahedron": cells, "line": [[0, 1]]}, {"Patch a": 1 * (points[:, 0] > 0)}),
        is_binary, compression)
faces = [cells[0][list(face)] for face in fluent_files.HEXAHEDRON]
meshio.vtu.write(place("vtu/faces", "main.vtu"),
                 meshio.Mesh(points, [("polyhedron8", [faces])]), False)
tags, data = [], b""
for name, kind, values in (("p", "Float32", points), ("connectivity", "Int32", cells),
                           ("offsets", "Int32", [8, 16]), ("types", "Int32", [12, 12])):
    plain = np.asarray(values, kind.lower()).tobytes()
    tags.append(f'<DataArray type="{kind}" Name="{name}" format="appended" offset="{len(data)}" '
                f'NumberOfComponents="{3 if name == "p" else 1}"/>')
    data += struct.pack("<4I", 1, len(plain), 0, len(zlib.compress(plain))) + zlib.compress(plain)
write("vtu/appended", "main.vtu", (
    '<VTKFile byte_order="LittleEndian" compressor="vtkZLibDataCompressor"><UnstructuredGrid>'
    f'<Piece NumberOfPoints="12" NumberOfCells="2"><Points>{tags[0]}</Points>'
    f'<Cells>{"".join(tags[1:])}</Cells></Piece></UnstructuredGrid><AppendedData encoding="raw">_'
).encode() + data + b"</AppendedData></VTKFile>")

for form in "NETCDF3_64BIT_OFFSET", "NETCDF4":
    binary.exodus_bar(place(f"exodus/{form}", "main.exo"), form=form)
for adf in False, True:
    binary.cgns_bar(place(f"cgns/{adf}", "main.cgns"), "f4", adf=adf)
sides = binary.node("ZoneBC", "ZoneBC", None, binary.node(
    "floor", "BC", "BCWall", binary.node("PointRange", "IndexRange", [[1, 1, 1], [2, 1, 2]])))
grid = 1.0 * CUBE[[0, 1, 3, 2, 4, 5, 7, 6]].reshape(2, 2, 2, 3)
binary.cgns(place("cgns/structured", "main.cgns"), binary.structured("a", grid, sides), adf=True)

write("inputs/ids", "main.csv",
      '\ufeffTitle\n"id";x;y (m);z\n0;1,5;2e-3;0\n# a remark\n2;"-1";3;0\n')
write("inputs/moves", "main.csv", "x,y,z,dx,dy,dz\n0,0,0,1,1,1\n1,0,0,.5,0,0\n".encode("utf-16"))
write("inputs/rows", "main.rows.csv", 'name;a;b.1.0.0.z\n"x;y";1,5;2e-3\n# a remark\n;;-1\n')
write("inputs/beam", "main.beam.csv",
      "x,y,z,dx,dy,dz,rx\n0,0,0,0,0,0,0\n1,0,0,0,.1,0,.2\n2,0,1,0,.3,0,.4\n")
write("inputs/design", "main.json",
      (Path(__file__).parents[2] / "testing-data/design-1.json").read_bytes())
write("inputs/text", "main.stl", "solid\nfacet\nouter loop\nvertex 0 0 0\nvertex 1 0 0\n"
      "vertex 0 1 0\nendloop\nendfacet\nendsolid\n")
write("inputs/binary", "main.stl", bytes(80) + struct.pack("<I12fH", 1, *range(12), 0))
write("inputs/obj", "main.obj", "v 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\nf 1/1 2//2 -2 4 # a quad\n")
