"""The power of the Erdős–Rényi test in two planes: analytic for H1, or simulated for H_G."""

import math

from seqloc import ORGM, analytic_power, simulated_power
from seqloc.core.inference.paper.power import power_grid
from seqloc.writing import csv_text, write_file
from support.job import Job, run
from support.power_maps import planes


def main(job: Job) -> None:
    settings = job.params.settings

    def power_of(model: ORGM) -> float:
        if "samples" not in settings:
            return analytic_power(model)
        draws = {"n_resamples": settings["samples"], "rng": job.params.seed}
        return simulated_power(model, affinity="logarithmic", progress=False, **draws).power

    rows: list[list[object]] = [["plane", "x", "y", "power"]]
    for name, plane in planes(settings).items():
        for y, powers in zip(plane.ys, power_grid(*plane, power_of).tolist(), strict=True):
            rows += [
                [name, x, y, None if math.isnan(power) else power]
                for x, power in zip(plane.xs, powers, strict=True)
            ]
    write_file(job.output[0], csv_text(rows))


if __name__ == "__main__":
    run(main)
