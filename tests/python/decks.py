"""Text files of the solvers, written from their manuals."""

import numpy as np

from blocks import bar, cells_of, lattice


def rows(table, separator=", "):
    return "".join(separator.join(map(str, row)) + "\n" for row in table)


def numbered(table, first=1, step=1):
    return [[first + step * k, *row] for k, row in enumerate(np.asarray(table).tolist())]


def su2_zone(points, cells, markers):
    axes = 2 if cells.shape[1] == 4 else 3
    text = f"NDIME= {axes}\nNELEM= {len(cells)}\n"
    text += rows([[{2: 9, 3: 12}[axes], *cell, k] for k, cell in enumerate(cells.tolist())], "\t")
    text += f"% the points\nNPOIN= {len(points)}\n"
    text += rows([[*p[:axes], k] for k, p in enumerate(points.tolist())], " ")
    text += f"NMARK= {len(markers)}\n"
    for name, index in markers.items():
        faces = np.c_[index[:-1], index[1:]] if axes == 2 else cells_of(index)
        text += f"MARKER_TAG= {name}\nMARKER_ELEMS= {len(faces)}\n"
        text += rows([[{2: 3, 3: 9}[axes], *face] for face in faces.tolist()], " ")
    return text


def su2_channel(start=0, nx=6, ny=4):
    points, n = lattice(np.linspace(start, start + 2, nx + 1), np.linspace(0, 1, ny + 1))
    return su2_zone(points, cells_of(n), {"inlet": n[0], "outlet": n[-1], "floor": n[:, 0],
                                          "Fläche": n[:, -1]})


def su2_zones():
    return f"NZONE= 2\nIZONE= 1\n{su2_channel()}IZONE= 2\n{su2_channel(2 + 1e-9)}"


def su2_ring(around=32, across=8):
    """An annulus with radii 1 and 4."""
    polar, n = lattice(np.geomspace(1, 4, across + 1), np.arange(around) * 2 * np.pi / around)
    points = polar[:, :1] * np.c_[np.cos(polar[:, 1]), np.sin(polar[:, 1]), polar[:, 2]]
    n = np.c_[n, n[:, :1]]
    return su2_zone(points, cells_of(n), {"body": n[0], "farfield": n[-1]})


def abaqus_bar(**size):
    """Nodes are numbered 10, 20, ..."""
    points, n, cells = bar(**size)
    return (
        f"*Heading\n** a bar\n*Node, nset=All\n{rows(numbered(points, 10, 10))}"
        f"*Element, type=C3D8, elset=Solid\n{rows(numbered(10 * cells + 10))}"
        f"*Nset, nset=Root\n{rows(10 * n[0] + 10)}*Nset, nset=Tip\n{rows(10 * n[-1] + 10)}"
    )


def abaqus_assembly():
    return (
        f"*Part, name=Bar\n{abaqus_bar()}*Surface, type=ELEMENT, name=Top\n7, S2\n*End Part\n"
        "*Assembly, name=All\n*Instance, name=A, part=Bar\n*End Instance\n"
        "*Instance, name=\"B 2\",\n part=Bar\n0., 5., 0.\n1., 0., 0., 1., 0., 1., 90.\n"
        "*End Instance\n*Nset, nset=Ends, instance=A, generate\n10, 40, 30\n"
        "*Nset, nset=Both\nA.Tip, \"B 2\".10\n*End Assembly\n*Boundary\nA.Root, XSYMM\n"
    )


def nastran_card(name, fields, form):
    fields = [str(field) for field in fields]
    per_line, width = (4, 16) if "large" in form else (8, 8)
    text, mark = "", "*" if "large" in form else "+"
    for at in range(0, len(fields), per_line):
        line = [mark if at else name + mark.strip("+"), *fields[at:at + per_line]]
        if "free" in form:
            text += ",".join(line) + "\n"
        elif form == "tabs":
            text += "\t".join(line) + "\n"
        else:
            text += line[0].ljust(8) + "".join(field.rjust(width) for field in line[1:]) + "\n"
    return text


def nastran_bar(form="small"):
    points, n, cells = bar(4, 2, 2)
    cards = [("GRID", [k + 1, "", *p, "", 456]) for k, p in enumerate(points.tolist())]
    cards += [("CHEXA", [k + 1, 7, *cell]) for k, cell in enumerate((cells + 1).tolist())]
    cards += [("SPC1", [3, 123, *(n[0].ravel() + 1)]), ("SET1", [9, 1, "THRU", 5]),
              ("CQUAD4", [99, 8, *(cells[0, :4] + 1)])]
    bulk = "".join(nastran_card(*card, form) for card in cards)
    return f"SOL 101\nCEND\nSPC = 3\nSET 1 = 1, 2\nBEGIN BULK\n$ a bar\n{bulk}ENDDATA\n"


def dyna_card(values, widths, form):
    if form == "commas":
        return ",".join(map(str, values)) + "\n"
    if form == "tabs":
        return "\t".join(map(str, values)) + "\n"
    widths = [20 if form == "long" else 10 if form == "i10" and w == 8 else w for w in widths]
    return "".join(str(value).rjust(width) for value, width in zip(values, widths)) + "\n"


def dyna_bar(form="fixed"):
    points, n, cells = bar(4, 2, 2)
    option = {"long": " LONG=Y", "i10": " I10=Y"}.get(form, "")
    text = f"*KEYWORD{option}\n*PART\n$ its title\nbar\n{dyna_card([4, 1, 1], [10] * 3, form)}"
    text += "*ELEMENT_SOLID\n"
    for k, cell in enumerate((cells + 1).tolist()):
        text += dyna_card([k + 1, 4, *cell], [8] * 10, form)
    text += "*NODE\n"
    for k, point in enumerate(points.tolist()):
        text += dyna_card([k + 1, *point, 7, 0], [8, 16, 16, 16, 8, 8], form)
    text += "*SET_NODE_LIST_TITLE\nroot\n" + dyna_card([1], [10], form)
    text += "".join(dyna_card(row, [10] * 8, form) for row in (n[0] + 1).tolist())
    text += "*SET_SEGMENT\n" + dyna_card([2], [10], form)
    return text + dyna_card(cells[0, :4] + 1, [10] * 4, form) + "*END\n"
