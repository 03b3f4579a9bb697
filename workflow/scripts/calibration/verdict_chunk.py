"""Analyse some graphs of every family on which whole verdicts are judged."""

from typing import Any

from calibration import ordinary_families, verdict_families
from seqloc.core.inference.monte_carlo.draws import generator
from support.job import Job, numbers_of, run, store


def study() -> dict[tuple[str, str], Any]:
    return verdict_families.study() | ordinary_families.study()


def main(job: Job) -> None:
    settings, rows = job.params.settings, []
    for (name, variant), family in study().items():
        graphs = settings["power_graphs" if family.decay else "graphs"]
        resamples = settings["power_resamples" if family.decay else "resamples"]
        for number in numbers_of(job.wildcards.chunk):
            if number < graphs and number * family.share % 1 < family.share:
                rng = generator(settings["seed"], f"verdicts on {name}, {variant}", number)
                analysis = family.analyse_one(resamples, rng)
                rows.append([name, variant, analysis.conclusion, analysis.lead])
    store(job.output[0], rows)


if __name__ == "__main__":
    run(main)
