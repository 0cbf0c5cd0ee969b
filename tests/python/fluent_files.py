"""Fluent files, written from the format's description."""

import numpy as np

from blocks import cells_of, lattice

HEXAHEDRON = (0, 3, 2, 1), (4, 5, 6, 7), (0, 1, 5, 4), (1, 2, 6, 5), (2, 3, 7, 6), (3, 0, 4, 7)
CONDITIONS = {"interior": 2, "wall": 3, "symmetry": 7, "shadow": 8, "periodic": 12, "inlet": 10}


def sector(axes=3, degrees=40):
    """Points, each cell's outward faces, and the zones of the boundary by their points."""
    grid, index = lattice(*[np.linspace(1, 2, 4), np.radians(np.linspace(0, degrees, 4)),
                            np.linspace(0, 1, 3)][:axes])
    points = np.c_[grid[:, 0] * np.cos(grid[:, 1]), grid[:, 0] * np.sin(grid[:, 1]), grid[:, 2]]
    sides = HEXAHEDRON if axes == 3 else [(k, (k + 1) % 4) for k in range(4)]
    cells = [[tuple(cell[list(side)]) for side in sides] for cell in cells_of(index)]
    # The first two become one, with more faces than any standard cell.
    shared = {frozenset(face) for face in cells[0]} & {frozenset(face) for face in cells[1]}
    cells[:2] = [[face for face in cells[0] + cells[1] if frozenset(face) not in shared]]
    zones = {("wall", "hub"): index[0], ("symmetry", "rim"): index[-1],
             ("periodic", "low"): index[:, 0], ("shadow", "high"): index[:, -1]}
    return points[:, :axes], cells, {key: set(nodes.ravel()) for key, nodes in zones.items()}


def fluent(points, cells, zones, precision=0, order="<", reverse=False):
    """`precision` is 0 for text, or 2 or 3 for single or double."""
    def section(index, header, rows, kind="i4"):
        start = f"({1000 * precision + index} ({' '.join(f'{n:x}' for n in header)})".encode()
        if precision:
            return (start + b"\n(" + np.concatenate(rows).astype(order + kind).tobytes() +
                    b")\nEnd of Binary Section   %d)\n" % (1000 * precision + index))
        spell = "{:x}" if kind == "i4" else "{:.16e}"
        lines = "".join(" ".join(map(spell.format, row)) + "\n" for row in rows)
        return start + f"(\n{lines}))\n".encode()

    faces = {}
    for number, cell in enumerate(cells, 1):
        for face in cell:
            loop = face if reverse != (len(face) == 2) else face[::-1]
            faces.setdefault(frozenset(face), [loop]).append(number)
    zoned = {key: [] for key in [("interior", "inside"), *zones, ("inlet", "ends")]}
    for nodes, (loop, *owners) in faces.items():
        named = [key for key, members in zones.items() if nodes <= members] + [("inlet", "ends")]
        zoned[("interior", "inside") if len(owners) == 2 else named[0]].append(
            [len(loop), *np.add(loop, 1), *(owners + [0])[:2]])

    axes, first, firsts = points.shape[1], 1, {}
    text = (b'(0 "Made for a test (with a bracket")\n(4 (%d 0 0 1 2 4 4 4 8 4 4))\n(2 %d)\n'
            b'(37 (\n(title "a \\" and a )")\n(mark #\\()))\n' % (60 if order == "<" else 23, axes))
    text += b"(10 (0 1 %x 0))\n(13 (0 1 %x 0))\n" % (len(points), len(faces))
    text += section(10, (1, 1, len(points), 1, axes), points, "f4" if precision == 2 else "f8")
    text += b"(12 (0 1 %x 0))\n" % len(cells)
    text += b"(12 (2 1 1 1 7))\n(12 (3 2 %x 1 4))\n" % len(cells)
    text += b"(39 (2 solid core 1)())\n(39 (3 fluid rotor 1)(\n(mrf? . #t)))\n"
    for zone, ((kind, name), rows) in enumerate(zoned.items(), 16):
        if rows:
            text += section(13, (zone, first, first + len(rows) - 1, CONDITIONS[kind], 0), rows)
            text += f"(45 ({zone} {kind} {name})())\n".encode()
        firsts[kind], first = (zone, first + np.arange(len(rows))), first + len(rows)
    if "periodic" not in firsts:
        return text
    (low, lows), (high, highs) = firsts["periodic"], firsts["shadow"]
    return text + section(18, (1, len(lows), low, high), np.c_[lows, highs])
