"""Analyse some graphs of every family that has direction, two modes, weights or groups."""

from calibration.verdict_families import study
from seqloc.core.inference.monte_carlo.draws import generator
from support.job import Job, numbers_of, run, store


def main(job: Job) -> None:
    settings, rows = job.params.settings, []
    for (name, variant), family in study().items():
        graphs = settings["power_graphs" if family.decay else "graphs"]
        resamples = settings["power_resamples" if family.decay else "resamples"]
        for number in numbers_of(job.wildcards.chunk):
            if number < graphs:
                rng = generator(settings["seed"], f"verdicts on {name}, {variant}", number)
                analysis = family.analyse_one(resamples, rng)
                rows.append([name, variant, analysis.conclusion, analysis.lead])
    store(job.output[0], rows)


if __name__ == "__main__":
    run(main)
