"""What the tests of all formats ask of a file."""

import contextlib
import subprocess
import warnings
from pathlib import Path

import numpy as np

import rbfmesh
from blocks import bent, bent_in_plane
from commands import InScratchFolder

COMMAND = Path(rbfmesh.__file__).parents[2] / "bin/rbfmesh"


def snapshot(path):
    """The bytes of a file, or of all that is in a folder."""
    if not path.is_dir():
        return path.read_bytes()
    return {str(p.relative_to(path)): p.read_bytes() for p in path.rglob("*") if p.is_file()}


def command(*words, **options):
    return subprocess.run([COMMAND, *map(str, words)], capture_output=True,
                          text=True, **options)


@contextlib.contextmanager
def quietly():
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", rbfmesh.MeshWarning)
        yield


class FileTest(InScratchFolder):
    """A warning that a test does not expect fails it."""

    def setUp(self):
        super().setUp()
        warnings.simplefilter("error", rbfmesh.MeshWarning)

    def file(self, name, content):
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    def read(self, name, content):
        return rbfmesh.read(self.file(name, content))

    def refused(self, name, content, *phrases):
        with self.assertRaises(rbfmesh.ReadError) as caught:
            self.read(name, content)
        for phrase in phrases:
            self.assertIn(phrase, str(caught.exception))

    def not_written(self, phrase, mesh, output, points):
        before = snapshot(self.folder), sorted(self.folder.rglob("*"))
        with self.assertRaisesRegex(rbfmesh.WriteError, phrase):
            mesh.write(output, points)
        self.assertEqual((snapshot(self.folder), sorted(self.folder.rglob("*"))), before)

    def round_trip(self, path, tolerance=0.0, points=None):
        """Writes the mesh unmoved and moved, and returns the path of the moved one."""
        before, mesh = snapshot(path), rbfmesh.read(path)
        same, moved = (self.folder / kind / path.name for kind in ("same", "moved"))
        self.assertEqual(mesh.write(same).status, "Valid")
        self.assertEqual(snapshot(same), before)
        if points is None:
            points = (bent if mesh.points[:, 2].any() else bent_in_plane)(mesh.points)
        with quietly():
            written = mesh.write(moved, points)
        again = rbfmesh.read(moved)
        self.close(again.points, points, tolerance)
        self.assertAlmostEqual(written.report["written"]["rounding"],
                               np.linalg.norm(again.points - points, axis=1).max(), delta=1e-14)
        self.same_but_for_points(again, mesh)
        self.assertEqual(snapshot(path), before)
        return moved

    def same_but_for_points(self, a, b):
        np.testing.assert_equal((a.cells, a.patches, a.patch_types, a.regions, a.node_numbers),
                                (b.cells, b.patches, b.patch_types, b.regions, b.node_numbers))

    def same_mesh(self, a, b):
        self.same_but_for_points(a, b)
        self.close(a.points, b.points, 0)

    def has_patch(self, mesh, name, inside, kind="patch"):
        """The patch must be the points for whose x, y and z `inside` holds."""
        self.assertEqual(mesh.patch_types[name], kind)
        np.testing.assert_array_equal(mesh.patches[name],
                                      np.flatnonzero(inside(*mesh.points.round(12).T)))

    def is_straight(self, mesh):
        """With any node out of order, det J would not be the same throughout a cell."""
        self.close(rbfmesh.check(mesh).scaled_jacobian, 1, 1e-6)

    @staticmethod
    def close(actual, expected, tolerance=1e-14):
        np.testing.assert_allclose(actual, expected, rtol=0, atol=tolerance)
