"""The regression on distance: link(mean of y_ij) = a_i + b_j + c_block + Σ_k β_k X_ijk.

`pairs` makes the table, with a row for each pair. `terms` makes its columns X. `fitting` finds the
coefficients and `sandwich` their bias and variance, both with the compiled passes of `loops`.
"""
