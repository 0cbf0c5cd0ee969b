"""A mesh as a function of a few named values."""

from __future__ import annotations

import json
import os
from collections.abc import Mapping
from typing import Any, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from ._arrays import Floats, Indices, PathLike, Progress, as_path, frozen
from ._function import MeshFunction
from .errors import InvalidInput
from .mesh import Mesh
from .motions import Motion, entry_of, motion_of
from .result import Result

Values = Mapping[str, ArrayLike]
_Array = TypeVar("_Array")


def _plain(value: object) -> object:
    if isinstance(value, (np.ndarray, np.generic)):
        return value.tolist()
    if isinstance(value, Mapping):
        return dict(value)
    if isinstance(value, (range, set)):
        return list(value)
    raise InvalidInput(f"A design takes numbers, text and lists of those, not {value!r}.")


class Design(MeshFunction):
    """Named motions of a mesh's patches, which are applied in the order given.

        design = Design(mesh, {"flap": Rotate("flap", origin=(0.7, 0, 0)), "skin": Offset("wing")})
        result = design(flap=10)

    A motion that a call does not name has its entry in `values`, or else is at rest. The other
    keywords are those of Morph, and like it a Design does its set-up once.
    """

    _job: _core.DesignJob

    def __init__(
        self, mesh: Mesh, motions: Mapping[str, Motion], *,
        values: Mapping[str, float] | None = None, progress: Progress = None, **properties: object,
    ) -> None:
        if not isinstance(motions, Mapping) or not all(
            isinstance(motion, Motion) for motion in motions.values()
        ):
            raise InvalidInput("Give a dict of motions by name, such as {'skin': Offset('wall')}.")
        entries = [entry_of(name, motion) for name, motion in motions.items()]
        parsed = _core.Design(json.dumps(
            {"motions": entries, "values": values, "properties": properties}, default=_plain))
        stored = json.loads(parsed.text())
        self.values: dict[str, float] = stored.get("values", {})
        self.motions = {entry["name"]: motion_of(entry) for entry in stored["motions"]}
        self.properties: dict[str, Any] = stored["properties"]
        self._places_by_name: dict[str, Indices] = {}
        first = 0
        for entry in stored["motions"]:
            shape = (*entry["size"], 3) if "size" in entry else ()
            size = int(np.prod(shape))
            self._places_by_name[entry["name"]] = np.arange(first, first + size).reshape(shape)
            first += size
        super().__init__(mesh, _core.DesignJob(mesh._handle, parsed, progress), progress)
        self._design = self._job.design()
        self.ids = frozen(self._job.ids())  #: the points of its patches

    @classmethod
    def load(
        cls, mesh: Mesh, path: PathLike, *, progress: Progress = None, **properties: object
    ) -> Design:
        """From a file. The keywords take the place of its properties of the same names."""
        design = _core.read_design(as_path(path))
        design.set_properties(json.dumps(properties, default=_plain))
        stored = json.loads(design.text().decode(errors="replace"))
        motions = {entry["name"]: motion_of(entry) for entry in stored["motions"]}
        return cls(mesh, motions, values=stored.get("values"), progress=progress,
                   **stored["properties"])

    def save(self, path: PathLike, values: Values | None = None) -> None:
        """Writes the motions, the properties and its values, with any others given, as JSON."""
        design = self._job.design()
        flat = self._flat(values, {}, self._start())
        self._job.targets(flat)  # refuses what could not be loaded and called
        design.keep_values(flat)
        design.write(as_path(path))

    @property
    def rest(self) -> dict[str, Any]:
        """The value of each motion at which it does nothing."""
        return self._named(self._design.rest_values())

    def __call__(self, values: Values | None = None, /, **more: ArrayLike) -> Result:
        """One move of a lattice has a name of its own, such as "box.1.2.0.y"."""
        return self._run(self._flat(values, more, self._start()))

    def targets(self, values: Values | None = None, /, **more: ArrayLike) -> Floats:
        """Where those values put the points `ids`. It does not morph the mesh."""
        return self._job.targets(self._flat(values, more, self._start()))

    def jvp(self, changes: Values | None = None, /, **more: ArrayLike) -> Floats:
        """The change of each point for a change of some values, at the last call."""
        return self._jvp(self._flat(changes, more, 0 * self._start()))

    def vjp(self, d_points: ArrayLike) -> dict[str, Any]:
        """The gradient by each value of a function whose gradient by each point is `d_points`."""
        return self._named(self._vjp(d_points))

    def range(self, name: str, *, least_shape: float = 0) -> tuple[float, float]:
        """How far one value can go each way with a valid mesh, to within 2%.

        The others are as at the last call. It morphs the mesh a few dozen times, and looks no
        further than a full turn, a hundredfold factor, or a move of ten times the mesh's size.
        With a `least_shape` no cell may be worse than that, which also spares the slowest morphs.
        """
        with self._turns.take():
            return self._job.range(os.fsencode(name), least_shape, self._progress)

    def __reduce__(self) -> tuple[Any, ...]:
        return _restored, (self.mesh, self.motions, self.properties, self.values)

    def __repr__(self) -> str:
        return f"<Design of {', '.join(self.motions)} on {self.mesh!r}>"

    def _start(self) -> Floats:
        return self._design.start_values()

    def _arguments(
        self, values: Mapping[str, _Array] | None = None, /, **more: _Array
    ) -> dict[str, _Array]:
        return {**(values or {}), **more}

    def _defaults(self) -> dict[str, Any]:
        return self._named(self._start())

    def _places(self, name: str, shape: tuple[int, ...]) -> Indices:
        places = self._places_by_name.get(name)
        if places is None:
            places = np.array(self._design.find_value(os.fsencode(name)))
        if places.ndim == 4:
            # In a plane, a lattice needs neither a third index nor a third component.
            some = places[:, :, 0] if len(shape) == 3 and places.shape[2] == 1 else places
            some = some[..., :2] if shape[-1:] == (2,) else some
            places = some if some.shape == shape else places
        if places.shape != shape:
            wanted = f"an array of shape {places.shape}" if places.ndim else "one number"
            raise InvalidInput(f"The value of '{name}' must be {wanted}, not of shape {shape}.")
        return places

    def _named(self, flat: Floats) -> dict[str, Any]:
        return {name: flat[places] if places.ndim else float(flat[places])
                for name, places in self._places_by_name.items()}

    def _flat(self, values: Values | None, more: Values, flat: Floats) -> Floats:
        for name, value in self._arguments(values, **more).items():
            given = np.asarray(value)
            places = self._places(name, given.shape)
            if given.dtype.kind not in "fiu":
                wanted = "numbers" if given.ndim else "one number"
                raise InvalidInput(f"The value of '{name}' must be {wanted}, not {given.dtype}.")
            flat[places] = given
        return flat


def _restored(
    mesh: Mesh, motions: Mapping[str, Motion], properties: dict[str, Any], values: dict[str, float]
) -> Design:
    return Design(mesh, motions, values=values, **properties)
