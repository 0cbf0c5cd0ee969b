"""A Morph or a Design as a component of OpenMDAO."""

from __future__ import annotations

from typing import Any

import numpy as np
from openmdao.api import AnalysisError, ExplicitComponent

from ._arrays import Floats
from ._function import MeshFunction, as_function
from .result import Result


class Component(ExplicitComponent):
    """Its inputs are a Morph's `targets`, or a Design's values by name. Its output is `points`.

    A mesh that is not valid raises AnalysisError, from which a driver or a line search may back
    off. `result` is that of the last run.
    """

    def __init__(self, job: MeshFunction, **options: Any) -> None:
        super().__init__(**options)
        self._morph = as_function(job)
        self._places = {name: job._places(name, np.shape(value))
                        for name, value in job._defaults().items()}
        self.result: Result | None = None

    def setup(self) -> None:
        for name, value in self._morph._defaults().items():
            self.add_input(name, val=value)
        self.add_output("points", val=self._morph.mesh.points.copy())

    def compute(self, inputs: Any, outputs: Any) -> None:
        self.result = self._morph._run(self._gather(inputs))
        outputs["points"] = self.result.points
        if self.result.status != "Valid":
            raise AnalysisError(self.result.message)

    def compute_jacvec_product(self, inputs: Any, d_inputs: Any, d_outputs: Any, mode: str) -> None:
        if "points" not in d_outputs:
            return
        at = self._gather(inputs)
        if mode == "fwd":
            d_outputs["points"] += self._morph._jvp(self._gather(d_inputs), at)
            return
        gradients = self._morph._vjp(d_outputs["points"], at).ravel()
        for name, places in self._places.items():
            if name in d_inputs:
                d_inputs[name] += gradients[places]

    def _gather(self, vector: Any) -> Floats:
        """What it lacks is zero."""
        array = np.zeros_like(self._morph._start())
        for name, places in self._places.items():
            if name in vector:
                array.flat[places.ravel()] = vector[name].ravel()
        return array
