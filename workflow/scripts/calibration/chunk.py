"""Run the tests on some graphs of one family."""

from calibration.families import Family, results
from seqloc.core.inference.monte_carlo.draws import generator
from support.job import Job, numbers_of, run, store


def main(job: Job) -> None:
    family, settings, rows = Family(**job.params.family), job.params.settings, []
    for number in numbers_of(job.wildcards.chunk):
        rng = generator(settings["seed"], f"calibration on {job.params.name}", number)
        tests = [
            test
            for test in family.tested_by()
            if number < settings["graphs" if family.is_null_of(test) else "power_graphs"]
        ]
        found = results(family.sample(rng), tests, settings["resamples"], rng) if tests else {}
        # A withheld verdict is stored without its p value.
        rows.append(
            {
                test: None if getattr(result, "withheld", "") else result.pvalue
                for test, result in found.items()
            }
        )
    store(job.output[0], rows)


if __name__ == "__main__":
    run(main)
