"""Run every test on some graphs of one family."""

from seqloc.inference.draws import generator
from support.families import TESTS, Family, pvalues
from support.job import Job, numbers_of, run, store


def main(job: Job) -> None:
    family, rows = Family(**job.params.family), []
    for number in numbers_of(job.wildcards.chunk):
        rng = generator(job.params.seed, f"calibration on {job.params.name}", number)
        tests = [
            test
            for test in TESTS
            if number < (job.params.graphs if family.is_null_of(test) else job.params.power_graphs)
        ]
        rows.append(pvalues(family.sample(rng), tests, job.params.resamples, rng) if tests else {})
    store(job.output[0], rows)


if __name__ == "__main__":
    run(main)
