"""A Morph or a Design as a function that PyTorch can differentiate."""

from __future__ import annotations

from typing import Any, Callable

import torch
from torch.autograd.function import once_differentiable

from ._function import MeshFunction, as_function


def function(job: MeshFunction) -> Callable[..., torch.Tensor]:
    """Takes what `job` takes, and returns the mesh's points.

    They are in double precision, since single would invert thin cells, and on the device of the
    arguments. It has first derivatives, in forward and reverse mode. A mesh that is not valid gets
    a MeshWarning.
    """
    rest = as_function(job)._start()

    def points(*arguments: Any, **more: Any) -> torch.Tensor:
        flat, device = torch.tensor(rest.ravel()), torch.device("cpu")
        for name, value in job._arguments(*arguments, **more).items():
            if torch.is_tensor(value):
                given, device = value.to("cpu", torch.float64), value.device
            else:
                given = torch.tensor(value, dtype=torch.float64)
            places = torch.tensor(job._places(name, tuple(given.shape)).ravel())
            flat = flat.index_put((places,), given.reshape(-1))
        return _Points.apply(flat.reshape(rest.shape), job).to(device)

    return points


class _Points(torch.autograd.Function):
    @staticmethod
    def forward(context: Any, at: torch.Tensor, job: MeshFunction) -> torch.Tensor:
        context.job, context.at = job, at.detach().numpy().copy()
        return torch.from_numpy(job._points(context.at))

    @staticmethod
    def jvp(context: Any, changes: torch.Tensor, _: None) -> torch.Tensor:
        return torch.from_numpy(context.job._jvp(changes.detach().numpy(), context.at))

    @staticmethod
    @once_differentiable
    def backward(context: Any, gradients: torch.Tensor) -> tuple[torch.Tensor, None]:
        return torch.from_numpy(context.job._vjp(gradients.detach().numpy(), context.at)), None
