"""Run some of each trial of the regression."""

from calibration.estimate_trials import study
from seqloc.core.inference.monte_carlo.draws import generator
from support.job import Job, numbers_of, run, store


def main(job: Job) -> None:
    settings = job.params.settings
    rows = [
        [*key, float(trial.run(generator(settings["seed"], f"estimates: {key}", number)))]
        for key, trial in study().items()
        for number in numbers_of(job.wildcards.chunk)
        if number < settings["graphs"] and number * trial.share % 1 < trial.share
    ]
    store(job.output[0], rows)


if __name__ == "__main__":
    run(main)
