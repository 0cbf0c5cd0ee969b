"""A mesh as a function of a few named values."""

from __future__ import annotations

import json
import os
import time
from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from ._arrays import Floats, PathLike, Progress, as_path, as_points, frozen
from ._turns import Turns
from .errors import InvalidInput
from .jobs import Result, result_of
from .mesh import Mesh
from .motions import Motion, entry_of, motion_of

Values = Mapping[str, ArrayLike]


def _plain(value: object) -> object:
    if isinstance(value, (np.ndarray, np.generic)):
        return value.tolist()
    if isinstance(value, Mapping):
        return dict(value)
    if isinstance(value, (range, set)):
        return list(value)
    raise InvalidInput(f"A design takes numbers, text and lists of those, not {value!r}.")


def _bare(name: str) -> str:
    return "".join(filter(str.isalnum, name)).lower()


class Design:
    """Named motions of a mesh's patches, which are applied in the order given.

        design = Design(mesh, {"flap": Rotate("flap", origin=(0.7, 0, 0)), "skin": Offset("wing")})
        result = design(flap=10)

    The keywords are those of Morph, and like it a Design does its set-up once.
    """

    def __init__(
        self, mesh: Mesh, motions: Mapping[str, Motion], *, progress: Progress = None,
        **properties: object,
    ) -> None:
        if not isinstance(motions, Mapping) or not all(
            isinstance(motion, Motion) for motion in motions.values()
        ):
            raise InvalidInput("Give a dict of motions by name, such as {'skin': Offset('wall')}.")
        entries = [entry_of(name, motion) for name, motion in motions.items()]
        text = json.dumps({"motions": entries, "properties": properties}, default=_plain)
        self.mesh = mesh
        self._design = _core.Design(text)
        stored = json.loads(self._design.text())
        self.motions = {entry["name"]: motion_of(entry) for entry in stored["motions"]}
        self.properties: dict[str, Any] = stored["properties"]
        self._shapes = {entry["name"]: (*entry["size"], 3) if "size" in entry else ()
                        for entry in stored["motions"]}
        self._progress = progress
        self._turns = Turns("Design")
        self._job = _core.DesignJob(mesh._handle, self._design, progress)
        self.ids = frozen(self._job.ids())  #: the points of its patches

    @classmethod
    def load(
        cls, mesh: Mesh, path: PathLike, *, progress: Progress = None, **properties: object
    ) -> Design:
        """From a file. The keywords take the place of its properties of the same names."""
        stored = json.loads(_core.read_design(as_path(path)).text().decode(errors="replace"))
        given = set(map(_bare, properties))
        kept = {name: value for name, value in stored["properties"].items()
                if _bare(name) not in given}
        motions = {entry["name"]: motion_of(entry) for entry in stored["motions"]}
        return cls(mesh, motions, progress=progress, **kept, **properties)

    def save(self, path: PathLike) -> None:
        """Writes the motions and properties as JSON."""
        self._design.write(as_path(path))

    @property
    def rest(self) -> dict[str, Any]:
        """The value of each motion at which it does nothing."""
        return self._named(self._design.rest_values())

    def __call__(self, values: Values | None = None, /, **more: ArrayLike) -> Result:
        """The motions that are not named are at rest. One move of a lattice has a name of its own,
        such as "box.1.2.0.y"."""
        return self._run(self._flat(values, more, self._design.rest_values()))

    def targets(self, values: Values | None = None, /, **more: ArrayLike) -> Floats:
        """Where those values put the points `ids`. It does not morph the mesh."""
        return self._job.targets(self._flat(values, more, self._design.rest_values()))

    def jvp(self, changes: Values | None = None, /, **more: ArrayLike) -> Floats:
        """The change of each point for a change of some values, at the last call."""
        flat = self._flat(changes, more, 0 * self._design.rest_values())
        with self._turns.take():
            return self._job.jvp(flat, self._progress)

    def vjp(self, d_points: ArrayLike) -> dict[str, Any]:
        """The gradient by each value of a function whose gradient by each point is `d_points`."""
        gradients = as_points(d_points, "The points' gradients")
        with self._turns.take():
            return self._named(self._job.vjp(gradients, self._progress))

    def range(self, name: str, *, least_shape: float = 0) -> tuple[float, float]:
        """How far one value can go each way with a valid mesh, to within 2%.

        The others are as at the last call. It morphs the mesh a few dozen times, and looks no
        further than a full turn, a hundredfold scale, or a move of ten times the mesh's size.
        With a `least_shape` no cell may be worse than that, which also spares the slowest morphs.
        """
        with self._turns.take():
            return self._job.range(os.fsencode(name), least_shape, self._progress)

    def __reduce__(self) -> tuple[Any, ...]:
        return _restored, (self.mesh, self.motions, self.properties)

    def __repr__(self) -> str:
        return f"<Design of {', '.join(self.motions)} on {self.mesh!r}>"

    def _run(self, flat: Floats, progress: Progress = None) -> Result:
        with self._turns.take():
            start = time.perf_counter()
            return result_of(self.mesh, start, self._job.run(flat, progress or self._progress))

    def _named(self, flat: Floats) -> dict[str, Any]:
        parts = self._parts(flat)
        return {name: part if part.ndim else float(part) for name, part in parts.items()}

    def _parts(self, flat: Floats) -> dict[str, Floats]:
        """Views of it."""
        ends = np.cumsum([np.prod(shape, dtype=int) for shape in self._shapes.values()])
        return {name: part.reshape(shape)
                for (name, shape), part in zip(self._shapes.items(), np.split(flat, ends))}

    def _flat(self, values: Values | None, more: Values, flat: Floats) -> Floats:
        parts = self._parts(flat)
        for name, value in {**(values or {}), **more}.items():
            if name in parts:
                part = parts[name]
            else:
                part = flat[self._design.find_value(os.fsencode(name)), ...]
            given = np.asarray(value)
            if part.ndim == 4 and given.shape[:-1] in (part.shape[:3], part[:, :, 0].shape[:2]):
                # In a plane, a lattice needs neither a third index nor a third component.
                given = given[:, :, None] if given.ndim == 3 and part.shape[2] == 1 else given
                part = part[..., :2] if given.shape[-1] == 2 else part
            if given.dtype.kind not in "fiu" or given.shape != part.shape:
                wanted = f"an array of shape {part.shape}" if part.ndim else "one number"
                raise InvalidInput(f"The value of '{name}' must be {wanted}, not {given.dtype} of "
                                   f"shape {given.shape}.")
            part[...] = given
        return flat


def _restored(mesh: Mesh, motions: Mapping[str, Motion], properties: dict[str, Any]) -> Design:
    return Design(mesh, motions, **properties)
