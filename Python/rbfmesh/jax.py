"""A Morph or a Design as a function that JAX can differentiate, compile and map."""

from __future__ import annotations

from functools import partial
from typing import Any, Callable

import jax
import jax.numpy as jnp
import numpy as np
from jax.extend.core import Primitive
from jax.interpreters import ad, batching, mlir

from ._function import MeshFunction, as_function
from .errors import InvalidInput


def function(job: MeshFunction) -> Callable[..., jax.Array]:
    """Takes what `job` takes, and returns the mesh's points.

    It has first derivatives, in forward and reverse mode. A mesh that is not valid gets a
    MeshWarning.
    """
    rest = as_function(job)._start()

    def points(*arguments: Any, **more: Any) -> jax.Array:
        if not jax.config.jax_enable_x64:
            raise InvalidInput("Single precision would invert thin cells. First call "
                               "jax.config.update('jax_enable_x64', True).")
        flat = jnp.asarray(rest.ravel())
        for name, value in job._arguments(*arguments, **more).items():
            given = jnp.asarray(value, dtype=float)
            flat = flat.at[job._places(name, given.shape)].set(given)
        return _points(job, flat.reshape(rest.shape))

    return points


def _call(work: Callable[..., Any], shape: tuple[int, ...], *arrays: Any) -> Any:
    if not any(isinstance(array, jax.core.Tracer) for array in arrays):
        # A callback would hide an exception in one of JAX's own.
        return jnp.asarray(work(*map(np.asarray, arrays)))
    return jax.pure_callback(lambda *given: work(*map(np.asarray, given)),
                             jax.ShapeDtypeStruct(shape, float), *arrays, vmap_method="sequential")


@partial(jax.custom_jvp, nondiff_argnums=(0,))
def _points(job: MeshFunction, at: Any) -> Any:
    return _call(job._points, job.mesh.points.shape, at)


@_points.defjvp
def _points_jvp(job: MeshFunction, primals: Any, tangents: Any) -> tuple[Any, Any]:
    return _points(job, *primals), _product.bind(*tangents, *primals, job=job, transposed=False)


# The product of the Jacobian `at` some array, or of its transpose, with a vector. A callback cannot
# be transposed, so reverse mode needs a primitive.
_product = Primitive("rbfmesh_jacobian_product")


def _shape(vector: Any, at: Any, *, job: MeshFunction, transposed: bool) -> Any:
    return jax.core.ShapedArray(at.shape if transposed else job.mesh.points.shape, at.dtype)


def _multiply(vector: Any, at: Any, *, job: MeshFunction, transposed: bool) -> Any:
    shape = _shape(vector, at, job=job, transposed=transposed).shape
    return _call(job._vjp if transposed else job._jvp, shape, vector, at)


def _transpose(cotangent: Any, _: Any, at: Any, *, job: MeshFunction, transposed: bool) -> Any:
    vector = ad.instantiate_zeros(cotangent)
    return _product.bind(vector, at, job=job, transposed=not transposed), None


def _batch(arrays: Any, axes: Any, **parameters: Any) -> tuple[Any, int]:
    size = next(array.shape[axis] for array, axis in zip(arrays, axes) if axis is not None)
    stacks = [jnp.broadcast_to(array, (size, *array.shape)) if axis is None
              else jnp.moveaxis(array, axis, 0) for array, axis in zip(arrays, axes)]
    return jax.lax.map(lambda pair: _product.bind(*pair, **parameters), stacks), 0


def _refuse(*_: Any, **__: Any) -> Any:
    raise InvalidInput("A Morph or a Design has first derivatives only.")


_product.def_impl(_multiply)
_product.def_abstract_eval(_shape)
mlir.register_lowering(_product, mlir.lower_fun(_multiply, multiple_results=False))
ad.primitive_transposes[_product] = _transpose
ad.primitive_jvps[_product] = _refuse
batching.primitive_batchers[_product] = _batch
