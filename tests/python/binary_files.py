"""Exodus files through netCDF4, CGNS files through h5py, and Gmsh files through Gmsh."""

import contextlib
import subprocess

import h5py
import netCDF4
import numpy as np

from blocks import bar, cells_of


def exodus(path, points, blocks, side_sets=None, node_sets=None, form="NETCDF3_64BIT_OFFSET",
           real="f8", numbers=None):
    """`blocks` are (type, cells from 0); side sets are rows of (element, side) from 1."""
    with netCDF4.Dataset(path, "w", format=form) as file:
        file.setncatts({"api_version": np.float32(5.1), "version": np.float32(5.1), "title": "test",
                        "floating_point_word_size": np.int32(real[1]), "file_size": np.int32(1)})

        def add(name, values, *axes, kind="i4"):
            values = np.asarray(values)
            for axis, length in zip(axes, values.shape):
                if axis not in file.dimensions:
                    file.createDimension(axis, length)
            variable = file.createVariable(name, kind, axes)
            variable[:] = values
            return variable

        def declare(kind, axis, names):
            add(f"{kind}_prop1", 10 * np.arange(1, len(names) + 1), axis).setncattr("name", "ID")
            add(f"{kind}_status", [1] * len(names), axis)
            letters = np.array([name.encode() for name in names], "S33").view("S1")
            add(f"{kind}_names", letters.reshape(-1, 33), axis, "len_name", kind="S1")

        sizes = {"len_string": 33, "len_line": 81, "four": 4, "time_step": None,
                 "num_dim": points.shape[1], "num_elem": sum(len(c) for _, c in blocks)}
        for name, length in sizes.items():
            file.createDimension(name, length)
        file.createVariable("time_whole", real, ["time_step"])
        declare("eb", "num_el_blk", [""] * len(blocks))
        for k, (kind, cells) in enumerate(blocks, 1):
            axes = f"num_el_in_blk{k}", f"num_nod_per_el{k}"
            add(f"connect{k}", np.add(cells, 1), *axes).elem_type = kind
        for kind, axis, sets in (("ss", "num_side_sets", side_sets),
                                 ("ns", "num_node_sets", node_sets)):
            if sets:
                declare(kind, axis, list(sets))
        for k, sides in enumerate((side_sets or {}).values(), 1):
            add(f"elem_ss{k}", np.array(sides)[:, 0], f"num_side_ss{k}")
            add(f"side_ss{k}", np.array(sides)[:, 1], f"num_side_ss{k}")
        for k, nodes in enumerate((node_sets or {}).values(), 1):
            add(f"node_ns{k}", np.ravel(nodes) + 1, f"num_nod_ns{k}")
        if numbers is not None:
            add("node_num_map", numbers, "num_nodes")
        for axis, values in zip("xyz", points.T):
            add(f"coord{axis}", values, "num_nodes", kind=real)
    return path


def exodus_bar(path, **options):
    points, n, cells = bar()
    tip = [(element, 2) for element in range(3, 13, 3)]
    return exodus(path, points, [("HEX8", cells[:6]), ("HEX8", cells[6:])], {"tip": tip},
                  {"root": n[0]}, numbers=100 + np.arange(len(points)), **options)


def node(name, label, value=None, *children):
    """A node of a CGNS tree. An array's last axis runs fastest."""
    return name, label + "_t", value, children


def _store(parent, name, label, value, children):
    group = parent.create_group(name, track_order=True)
    kind = "MT"
    if value is not None:
        value = np.frombuffer(value.encode(), "i1") if isinstance(value, str) else np.array(value)
        value = np.atleast_1d(value.astype("i4") if value.dtype == "i8" else value)
        kind = {"int8": "C1", "int32": "I4", "float32": "R4", "float64": "R8"}[value.dtype.name]
        group[" data"] = value
    for key, text, size in ("name", name, 33), ("label", label, 33), ("type", kind, 3):
        group.attrs.create(key, text, dtype=f"S{size}")
    group.attrs.create("flags", [1], dtype="i4")
    for child in children:
        _store(group, *child)


def cgns(path, *zones, dimension=3, adf=False):
    with h5py.File(path, "w", track_order=True) as file:
        for key, text, size in (("name", "HDF5 MotherNode", 33), ("type", "MT", 3),
                                ("label", "Root Node of HDF5 File", 33)):
            file.attrs.create(key, text, dtype=f"S{size}")
        file[" format"] = np.frombuffer(b"IEEE_LITTLE_32\0", "i1")
        file[" hdf5version"] = np.frombuffer(b"HDF5 Version 1.10.8".ljust(33, b"\0"), "i1")
        _store(file, *node("CGNSLibraryVersion", "CGNSLibraryVersion", np.float32(3.3)))
        _store(file, *node("Base", "CGNSBase", [dimension, dimension], *zones))
    if adf:
        subprocess.run(["cgnsconvert", "-a", path], check=True, capture_output=True)
    return path


def _grid(points):
    return node("GridCoordinates", "GridCoordinates", None, *(
        node(f"Coordinate{axis}", "DataArray", points[..., k])
        for k, axis in enumerate("XYZ"[:points.shape[-1]])))


def section(name, code, first, count, values):
    return node(name, "Elements", [code, 0],
                node("ElementRange", "IndexRange", [first, first + count - 1]),
                node("ElementConnectivity", "DataArray", np.ravel(values)))


def unstructured(name, points, cells, *children):
    return node(name, "Zone", [[len(points)], [cells], [0]],
                node("ZoneType", "ZoneType", "Unstructured"), _grid(points), *children)


def structured(name, points, *children):
    """`points` is by k, j, i."""
    sizes = np.array(points.shape[-2::-1])
    return node(name, "Zone", [sizes, sizes - 1, 0 * sizes],
                node("ZoneType", "ZoneType", "Structured"), _grid(points), *children)


def cgns_bar(path, real="f8", by_vertex=True, **options):
    points, n, cells = bar()
    faces = cells_of(n[-1]) + 1
    conditions = [
        node("tip", "BC", "FamilySpecified", node("FamilyName", "FamilyName", "steel"),
             node("GridLocation", "GridLocation", "FaceCenter"),
             node("PointRange", "IndexRange", [[13], [16]])),
        node("root", "BC", "BCSymmetryPlane", node("FamilyName", "FamilyName", "mirror"),
             node("PointList", "IndexArray", n[0].reshape(-1, 1) + 1))]
    conditions = node("ZoneBC", "ZoneBC", None, *conditions[:1 + by_vertex])
    zone = unstructured("bar", points.astype(real), 12, section("cells", 17, 1, 12, cells + 1),
                        section("end", 20, 13, 4, np.c_[[7] * 4, faces]), conditions)
    family = node("steel", "Family", None, node("FamilyBC", "FamilyBC", "BCWallViscous"))
    return cgns(path, zone, family, **options)


@contextlib.contextmanager
def gmsh_session(path=None):
    import gmsh

    gmsh.initialize(readConfigFiles=False)
    gmsh.option.setNumber("General.Terminal", 0)
    try:
        if path:
            gmsh.open(str(path))
        yield gmsh
    finally:
        gmsh.finalize()


def gmsh_block(path, cells="tetra", order=1, version=4.1, binary=False, **options):
    """A unit cube, periodic in z. "floor" is z = 0, and "ends" is that and z = 1."""
    with gmsh_session() as gmsh:
        model = gmsh.model
        model.occ.addRectangle(0, 0, 0, 1, 1)
        layers = [] if cells == "tetra" else [2]
        model.occ.extrude([(2, 1)], 0, 0, 1, layers, recombine=bool(layers))
        model.occ.synchronize()
        model.mesh.setSize(model.getEntities(0), 0.7)
        if cells in ("hexahedron", "pyramid"):
            for _, curve in model.getEntities(1):
                model.mesh.setTransfiniteCurve(curve, 3)
            model.mesh.setTransfiniteSurface(1)
            model.mesh.setRecombine(2, 1)
        if cells == "tetra":
            model.mesh.setPeriodic(2, [6], [1], [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 1, 0, 0, 0, 1])
        for dimension, tags, number, name in ((2, [1], 11, "floor"), (2, [1, 6], 12, "ends"),
                                              (2, [2], 13, ""), (3, [1], 5, "body")):
            model.addPhysicalGroup(dimension, tags, number)
            model.setPhysicalName(dimension, number, name)
        for name, value in options.items():
            gmsh.option.setNumber(f"Mesh.{name}", value)
        model.mesh.generate(3)
        model.mesh.setOrder(order)
        if "NbPartitions" in options:
            model.mesh.partition(options["NbPartitions"])
        gmsh.option.setNumber("Mesh.MshFileVersion", version)
        gmsh.option.setNumber("Mesh.Binary", binary)
        gmsh.write(str(path))
    return path
