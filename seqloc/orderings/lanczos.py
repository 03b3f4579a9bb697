"""The second eigenvector of a small sparse graph in one compiled call, for resamples."""

import numpy as np
from numpy.typing import NDArray

from seqloc.compiling import compiled
from seqloc.graphs.graph import FloatArray

MAX_STEPS = 600
FIRST_CHECK = 56
# Residuals, as shares of the Laplacian's norm.
TARGET_RESIDUAL = 1e-14
ACCEPTED_RESIDUAL = 1e-13


@compiled
def second_eigenvector(
    starts: NDArray[np.uint32],
    neighbours: NDArray[np.uint32],
    weights: FloatArray,
    normalized: bool,
    probe: FloatArray,
) -> FloatArray:
    """As `fiedler_vector`, by Lanczos steps from `probe`. Empty if they did not converge."""
    n = len(probe)
    diagonal, scale, entries = np.zeros(n), np.ones(n), np.empty(len(weights))
    for u in range(n):
        for k in range(starts[u], starts[u + 1]):
            diagonal[u] += weights[k]
        if diagonal[u] <= 0:
            return np.empty(0)
        if normalized:
            scale[u], diagonal[u] = 1 / np.sqrt(diagonal[u]), 1.0
    largest, trivial = 0.0, np.empty(n)
    for u in range(n):
        largest, trivial[u] = max(largest, 2 * diagonal[u]), 1 / scale[u]
    for u in range(n):  # the matrix is scaled to a norm of at most 1
        diagonal[u] /= largest
        for k in range(starts[u], starts[u + 1]):
            entries[k] = weights[k] * scale[u] * scale[neighbours[k]] / largest
    _normalise(trivial)

    basis, alphas, betas = np.empty((MAX_STEPS + 1, n)), np.empty(MAX_STEPS), np.empty(MAX_STEPS)
    for u in range(n):
        basis[0, u] = probe[u]
    _remove(trivial, basis[0])
    _normalise(basis[0])
    next_check = FIRST_CHECK
    for step in range(MAX_STEPS):
        current, following = basis[step], basis[step + 1]
        _multiply(starts, neighbours, entries, diagonal, current, following)
        if step:
            _add(-betas[step - 1], basis[step - 1], following)
        alphas[step] = _remove(current, following)
        _remove(trivial, following)
        betas[step] = _normalise(following)
        if step < next_check and betas[step] > 1e-6:
            continue
        next_check = step + 8 + step // 10
        ritz = _least_eigenvector(alphas[: step + 1], betas)
        if betas[step] * abs(ritz[step]) > TARGET_RESIDUAL:
            continue
        vector = np.zeros(n)
        for k in range(step + 1):
            _add(ritz[k], basis[k], vector)
        _normalise(vector)
        _multiply(starts, neighbours, entries, diagonal, vector, following)
        _remove(vector, following)
        if not _normalise(following) <= ACCEPTED_RESIDUAL:
            break
        for u in range(n):
            vector[u] *= scale[u]
        return vector
    return np.empty(0)


@compiled
def _multiply(
    starts: NDArray[np.uint32],
    neighbours: NDArray[np.uint32],
    entries: FloatArray,
    diagonal: FloatArray,
    vector: FloatArray,
    product: FloatArray,
) -> None:
    for u in range(len(vector)):
        total = diagonal[u] * vector[u]
        for k in range(starts[u], starts[u + 1]):
            total -= entries[k] * vector[neighbours[k]]
        product[u] = total


@compiled
def _add(factor: float, other: FloatArray, vector: FloatArray) -> None:
    for u in range(len(vector)):
        vector[u] += factor * other[u]


@compiled
def _remove(unit: FloatArray, vector: FloatArray) -> float:
    """Take out, and return, the vector's part along `unit`."""
    part = 0.0
    for u in range(len(vector)):
        part += unit[u] * vector[u]
    _add(-part, unit, vector)
    return part


@compiled
def _normalise(vector: FloatArray) -> float:
    """Scale to length 1, and return the former length."""
    square = 0.0
    for value in vector:
        square += value * value
    length: float = np.sqrt(square)
    factor = 1 / max(length, 1e-300)
    for u in range(len(vector)):
        vector[u] *= factor
    return length


@compiled
def _least_eigenvector(alphas: FloatArray, betas: FloatArray) -> FloatArray:
    """For a tridiagonal matrix with eigenvalues in [0, 1]: bisection, then inverse iteration."""
    size, shift, step = len(alphas), -1e-9, 1.0
    pivots, vector = np.empty(size), np.zeros(size)
    while step > 1e-11:  # the greatest shift that leaves the matrix positive definite
        if _factor(alphas, betas, shift + step, pivots):
            shift += step
        step /= 2
    _factor(alphas, betas, shift, pivots)
    vector[0] = 1.0
    for _ in range(4):
        for k in range(1, size):
            vector[k] -= betas[k - 1] / pivots[k - 1] * vector[k - 1]
        vector[size - 1] /= pivots[size - 1]
        for k in range(size - 2, -1, -1):
            vector[k] = (vector[k] - betas[k] * vector[k + 1]) / pivots[k]
        _normalise(vector)
    return vector


@compiled
def _factor(alphas: FloatArray, betas: FloatArray, shift: float, pivots: FloatArray) -> bool:
    """Fill in the shifted matrix's pivots for as long as they are positive."""
    pivot = 1.0
    for k in range(len(alphas)):
        pivot = alphas[k] - shift - (betas[k - 1] * betas[k - 1] / pivot if k else 0.0)
        if pivot <= 0:
            return False
        pivots[k] = pivot
    return True
