"""The tests, by the question that they answer.

`paper` has the paper's tests and power. `given` asks about an order that is given, and `found`
about one found from the graph. `monte_carlo` is what the simulated ones share, and `table` lists
them all.
"""
