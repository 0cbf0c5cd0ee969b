"""The time to map displacements from 100,000 points to a million, beside one morph of a million.

Run by scripts/benchmark.
"""

import time

import numpy as np

import rbfmesh
from sweep import sound, timed
from workloads import flexed_wing, wing


def skin(around, along, thickness):
    """Points on a wing of span 3, closer at its edges."""
    angle, y = np.meshgrid(2 * np.pi * (np.arange(around) + 0.5) / around, np.linspace(0, 3, along))
    return np.stack([0.5 * np.cos(angle), y, thickness * np.sin(angle)], axis=2).reshape(-1, 3)


def bend(points):
    """The displacements and rotations of an arc of 0.9 radians."""
    angle, radius = 0.3 * points[:, 1], 1 / 0.3 - points[:, 2]
    moved = np.c_[points[:, 0], radius * np.sin(angle), 1 / 0.3 - radius * np.cos(angle)]
    return moved - points, np.outer(angle, [1, 0, 0])


def main():
    sample = wing(72, 64)
    mesh = rbfmesh.Mesh(sample.points, {"hexahedron": sample.cells})
    targets = flexed_wing(1)(sample.points[sample.rim])
    morph = timed(lambda: sound(rbfmesh.Morph(mesh, sample.rim)(targets)))[1]
    print(f"One morph of {len(mesh.points):,} points takes {morph:.1f} s.\n")
    print("| Structure | First map, s | Over the morph | Next map, s | Transpose, s "
          "| Error over deflection |\n|---|" + "--:|" * 5)
    wall, plate = skin(1000, 1000, 0.06), skin(500, 400, 0)[np.arange(200_000) % 500 < 250]
    expected = bend(wall)[0]
    for name, structure, has_rotations in (("Skin", skin(250, 400, 0.06), False),
                                           ("Plate", plate, False),
                                           ("Plate, with rotations", plate, True)):
        given = bend(structure)[:1 + has_rotations]
        start = time.perf_counter()
        mapper = rbfmesh.Mapper(structure, wall)
        error = abs(mapper(*given) - expected).max() / abs(expected).max()
        first = time.perf_counter() - start
        print(f"| {name} | {first:.2f} | {first / morph:.2f} "
              f"| {timed(lambda: mapper(*given))[1]:.2f} "
              f"| {timed(lambda: mapper.transpose(wall))[1]:.2f} | {error:.0e} |", flush=True)


if __name__ == "__main__":
    main()
