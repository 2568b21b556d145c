"""Array arithmetic for Helmholtz terms, for real numbers and for complex steps.

A complex number here is always a value plus an infinitesimal step, so a function of it is the real function and its
slope. That is exact, several times faster than NumPy's complex routines, and gives NaN instead of crossing a cut.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]


def join(value: Array, step: Array) -> Array:
    """Return ``value + 1j * step``, in the shape of ``step``."""
    result = np.empty(step.shape, dtype=complex)
    result.real = value
    result.imag = step
    return result


def log(z: Array) -> Array:
    value = np.log(z.real)
    return join(value, z.imag / z.real) if z.dtype.kind == "c" else value


def log1p(z: Array) -> Array:
    value = np.log1p(z.real)
    return join(value, z.imag / (1 + z.real)) if z.dtype.kind == "c" else value


def exp(z: Array) -> Array:
    value = np.exp(z.real)
    return join(value, z.imag * value) if z.dtype.kind == "c" else value


def expm1(z: Array) -> Array:
    value = np.expm1(z.real)
    return join(value, z.imag * (1 + value)) if z.dtype.kind == "c" else value


def sqrt(z: Array) -> Array:
    value = np.sqrt(z.real)
    return join(value, z.imag / (2 * value)) if z.dtype.kind == "c" else value


def powers(z: Array, count: int) -> Array:
    """Stack 1, z, z², ... along a new first axis."""
    stack = np.empty((count, *z.shape), dtype=z.dtype)
    stack[0] = 1
    stack[1] = z
    for k in range(2, count):
        np.multiply(stack[k - 1], z, out=stack[k])
    return stack


def combine(table: Array, stack: Array) -> Array:
    """Return the sums over c of ``table[k, c] * stack[c]``, for a stack of shape (c, probes, points).

    The real table has shape (k, c), or (k, c, points) where it differs between points.
    """
    if table.ndim == 3 and table.shape[2] > 1:
        total = table[:, 0, None] * stack[0]
        for c in range(1, len(stack)):
            total += table[:, c, None] * stack[c]
        return total
    # Seen as pairs of reals, a complex stack needs only one real matrix product.
    flat = np.ascontiguousarray(stack).reshape(len(stack), -1).view(float)
    return (table.reshape(table.shape[:2]) @ flat).view(stack.dtype).reshape(len(table), *stack.shape[1:])


def pair_products(x: Array) -> Array:
    """Return every x_i x_j along one axis, for use with a ``pair_table``."""
    return (x[:, None] * x).reshape(len(x) ** 2, *x.shape[1:])


def table(*rows: Array) -> Array:
    """Stack per-component constants of shape (components, points) for ``combine``."""
    alike = all(row.shape == rows[0].shape for row in rows)
    return np.array(rows if alike else np.broadcast_arrays(*rows))


def pair_table(*rows: Array) -> Array:
    """Stack per-pair constants of shape (components, components, points) for ``combine``."""
    stacked = table(*rows)
    return stacked.reshape(len(rows), -1, stacked.shape[-1])
