"""The regression's passes over the rows. Importing this loads numba.

Row r has the fixed effects first[r], second[r] and, unless there are no groups, block[r].
Unsigned indices spare numba's check for negative ones.
"""

import math

import numpy as np
from numpy import uint32
from numpy.typing import NDArray

from seqloc.core.compiling import compiled, inner
from seqloc.core.graphs.graph import FloatArray

Indices = NDArray[np.int32]
Singles = NDArray[np.float32]
MAX_LEVERAGE = 0.9
_MAX_ITERATIONS = 500
_ALIASED = 1e-8  # the share of a column's sum of squares that the earlier terms leave


@compiled
def evaluate(
    first: Indices,
    second: Indices,
    block: Indices,
    y: FloatArray,
    chance: Singles,
    is_binary: bool,
    columns: Singles,
    offset: Singles,
    alpha: FloatArray,
    beta: FloatArray,
    start: int,
    stop: int,
    weight: FloatArray,
    residual: FloatArray,
    sums: FloatArray,
    products: FloatArray,
) -> float:
    """The log-likelihood of these rows. It fills in their working weights w and residuals y - μ.

    For each fixed effect, `sums` gets those of w X, of y - μ and of w. `products` gets X' W X, and
    in its last row X' (y - μ). In a sample the logit has the offset -log(chance), and Poisson
    weighs a pair without an edge by 1 / chance.
    """
    k_all, log_likelihood, product = len(beta), 0.0, 1.0
    present, values = np.empty(k_all, np.uint32), np.empty(k_all)
    for r in range(start, stop):
        i, j = uint32(first[r]), uint32(second[r])
        b = uint32(block[r]) if len(block) else i
        eta, count = alpha[i] + alpha[j] + (alpha[b] if len(block) else 0.0), 0
        for k in range(k_all):
            if columns[k, r] != 0:
                present[count], values[count] = k, columns[k, r]
                eta += beta[k] * values[count]
                count += 1
        if len(offset):
            eta += offset[r]
        odds = math.exp(min(eta, 200.0))
        if len(chance) and (is_binary or y[r] == 0):
            odds /= chance[r]
        log_likelihood += y[r] * eta
        if is_binary:
            absent = 1 / (1 + odds)
            w, error = odds * absent * absent, absent if y[r] else -odds * absent
            product *= 1 + odds  # one logarithm serves many rows
            if product > 1e100:
                log_likelihood, product = log_likelihood - math.log(product), 1.0
        else:
            w, error = odds, y[r] - odds
            log_likelihood -= odds
        weight[r], residual[r] = w, error
        _add(sums, i, j, b, k_all, error)
        _add(sums, i, j, b, k_all + 1, w)
        for c in range(count):
            _add(sums, i, j, b, present[c], w * values[c])
            products[k_all, present[c]] += error * values[c]
            for other in range(count):
                products[present[c], present[other]] += w * values[c] * values[other]
    return log_likelihood - math.log(product)


@inner
def _add(sums: FloatArray, i: uint32, j: uint32, b: uint32, k: int, value: float) -> None:
    sums[i, k] += value
    sums[j, k] += value
    if b != i:
        sums[b, k] += value


@compiled
def solve(
    first: Indices,
    second: Indices,
    block: Indices,
    weight: FloatArray,
    totals: FloatArray,
    damping: FloatArray,
    sources: int,
    enough: FloatArray,
    solutions: FloatArray,
    residuals: FloatArray,
) -> bool:
    """Solve (D' W D + damping) z = b for each row b of `residuals`, by conjugate gradients.

    D is the fixed effects' design, and `totals` the diagonal of D' W D. `sources` is the number of
    a's that a b follows, or 0. Each z starts as its row of `solutions`. Says whether all the
    residuals' squares came under `enough`.
    """
    size, is_solved = len(totals), True
    direction, change = np.empty(size), np.empty(size)
    links, pivots = _line(first, second, weight, damping, sources)
    for k in range(len(enough)):
        solution, residual, norm = solutions[k], residuals[k], 0.0
        for p in range(size):
            direction[p] = solution[p]
        for iteration in range(_MAX_ITERATIONS):
            curvature = _multiply(first, second, block, weight, damping, direction, change)
            if iteration and curvature <= 0:
                break
            step, last, norm = norm / curvature if iteration else 1.0, norm, 0.0
            for p in range(size):
                solution[p] += step * direction[p] if iteration else 0.0
                residual[p] -= step * change[p]
                change[p] = residual[p] / (totals[p] + damping[p])
            _add_along_line(links, pivots, residual, change)
            for p in range(size):
                norm += residual[p] * change[p]
            if not norm > enough[k]:
                break
            for p in range(size):
                direction[p] = change[p] + (norm / last * direction[p] if iteration else 0.0)
        is_solved = is_solved and norm <= enough[k]
    return is_solved


@inner
def _line(
    first: Indices, second: Indices, weight: FloatArray, damping: FloatArray, n: int
) -> tuple[FloatArray, FloatArray]:
    """A second level for the preconditioner, as the links and pivots of a tridiagonal matrix.

    Where arcs are short, a = φ and b = -φ hardly changes any row if φ is smooth along the order,
    and the diagonal alone would take N steps to find it. Its cost Σ w (φ_i - φ_j)² is close to that
    of a path whose link k has Σ w |i - j| over the rows that span k.
    """
    links, pivots = np.zeros(n + 1), np.empty(n)
    for r in range(len(weight) if n else 0):
        low, high = min(first[r], second[r] - n), max(first[r], second[r] - n)
        if 2 * (high - low) < n:  # a longer one may be short round a circle
            links[low + 1] += weight[r] * (high - low)
            links[high + 1] -= weight[r] * (high - low)
    spanning, excess = 0.0, 0.0
    for k in range(n):
        spanning += links[k + 1]
        links[k + 1] = max(spanning, 0.0) if k + 1 < n else 0.0
        excess = damping[k] + damping[n + k] + (links[k] / pivots[k - 1] * excess if k else 0.0)
        pivots[k] = excess + links[k + 1]
    return links, pivots


@inner
def _add_along_line(
    links: FloatArray, pivots: FloatArray, residual: FloatArray, out: FloatArray
) -> None:
    n = len(pivots)
    phi = np.zeros(n + 1)
    for k in range(n):
        phi[k] = (residual[k] - residual[n + k] + links[k] * phi[k - 1]) / pivots[k]
    for k in range(n - 1, -1, -1):
        phi[k] += links[k + 1] / pivots[k] * phi[k + 1]
        out[k] += phi[k]
        out[n + k] -= phi[k]


@inner
def _multiply(
    first: Indices,
    second: Indices,
    block: Indices,
    weight: FloatArray,
    damping: FloatArray,
    vector: FloatArray,
    out: FloatArray,
) -> float:
    """Fill in the matrix times `vector`, and return their inner product."""
    is_zero, product = True, 0.0
    for p in range(len(vector)):
        out[p], is_zero = damping[p] * vector[p], is_zero and vector[p] == 0
    for r in range(0 if is_zero else len(weight)):
        i, j = uint32(first[r]), uint32(second[r])
        if len(block):
            value = weight[r] * (vector[i] + vector[j] + vector[uint32(block[r])])
            out[uint32(block[r])] += value
        else:
            value = weight[r] * (vector[i] + vector[j])
        out[i] += value
        out[j] += value
    for p in range(len(vector)):
        product += vector[p] * out[p]
    return product


@compiled
def invert(matrix: FloatArray, squares: FloatArray, wanted: NDArray[np.bool_]) -> FloatArray:
    """The inverse on the `wanted` columns, by the sweep operator, which overwrites the matrix.

    A column that those before it determine is left out, as zeros.
    """
    size, inverse = len(squares), np.zeros(matrix.shape)
    is_swept = np.zeros(size, np.bool_)
    for k in range(size):
        pivot = matrix[k, k]
        if not (wanted[k] and pivot > _ALIASED * squares[k] and pivot > 1e-200):
            continue
        for a in range(size):
            for b in range(size):
                if a != k and b != k:
                    matrix[a, b] -= matrix[a, k] * matrix[k, b] / pivot
        for a in range(size):
            matrix[a, k] = matrix[k, a] = matrix[a, k] / pivot
        matrix[k, k], is_swept[k] = -1 / pivot, True
    for a in range(size):
        for b in range(size):
            inverse[a, b] = -matrix[a, b] if is_swept[a] and is_swept[b] else 0.0
    return inverse


@compiled
def sum_scores(
    first: Indices,
    second: Indices,
    block: Indices,
    source: Indices,
    target: Indices,
    y: FloatArray,
    chance: Singles,
    is_binary: bool,
    columns: Singles,
    weight: FloatArray,
    residual: FloatArray,
    totals: FloatArray,
    fitted: FloatArray,
    step: FloatArray,
    level: Indices,
    start: int,
    stop: int,
    by_pair: FloatArray,
    by_end: FloatArray,
    by_levels: FloatArray,
    bias: FloatArray,
) -> None:
    """Sum the rows' scores t = E (y - μ) / g(h), where E is X less its fit by the fixed effects.

    h is the leverage, and g(h) is √(1 - h) for the logit and 1 - h for Poisson. y - μ is taken
    after a last Newton `step`. `by_pair` gets Σ t t' with the two ways of a pair added first,
    `by_end` Σ t for each source and each target, and `by_levels` for each two tied values.
    """
    k_all = len(step)
    own, pair = np.empty(k_all), np.zeros(k_all)
    for r in range(start, stop):
        i, j = uint32(first[r]), uint32(second[r])
        leverage, error = weight[r] / totals[i] + weight[r] / totals[j], residual[r]
        if len(block):
            leverage += weight[r] / totals[uint32(block[r])]
        leverage = min(leverage, MAX_LEVERAGE)
        for k in range(k_all):
            own[k] = columns[k, r] - fitted[i, k] - fitted[j, k]
            if len(block):
                own[k] -= fitted[uint32(block[r]), k]
            error -= weight[r] * own[k] * step[k]
        if is_binary:  # Cordeiro and McCullagh (1991)
            skew, error = leverage * (0.5 - y[r] + residual[r]), error / math.sqrt(1 - leverage)
        else:  # the same expansion leaves only the noise of sampling
            skew = leverage * error * (1 - chance[r]) if len(chance) and y[r] == 0 else 0.0
            error /= 1 - leverage
        u, v = uint32(source[r]), uint32(target[r])
        for k in range(k_all):
            bias[k] += own[k] * skew
            pair[k] += own[k] * error
            by_end[0, u, k] += own[k] * error
            by_end[1, v, k] += own[k] * error
            if len(level):
                by_levels[min(level[u], level[v]), max(level[u], level[v]), k] += own[k] * error
        if r + 1 == stop or source[r + 1] != target[r] or target[r + 1] != source[r]:
            for k in range(k_all):
                for other in range(k_all):
                    by_pair[k, other] += pair[k] * pair[other]
            for k in range(k_all):
                pair[k] = 0.0
