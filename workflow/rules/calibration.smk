calibration = config["calibration"]


rule calibration_chunk:
    """Run the tests on some graphs of one family."""
    output:
        "results/calibration/{family}/{chunk}.json",
    log:
        "results/logs/calibration/{family}/{chunk}.log",
    threads: 1
    resources:
        mem_mb=1000,
    params:
        name=lambda w: plan.families[w.family],
        family=lambda w: calibration["settings"][plan.families[w.family]],
        graphs=calibration["graphs"],
        power_graphs=calibration["power_graphs"],
        resamples=calibration["resamples"],
        seed=config["seed"],
    script:
        "../scripts/calibration/chunk.py"


rule calibration_table:
    """Each test's false-positive rate and power, with binomial intervals."""
    input:
        expand(
            rules.calibration_chunk.output, family=plan.families, chunk=plan.calibration_chunks()
        ),
    output:
        table("calibration"),
    log:
        "results/logs/calibration_table.log",
    threads: 1
    resources:
        mem_mb=500,
    params:
        families=calibration["settings"],
        resamples=calibration["resamples"],
    script:
        "../scripts/calibration/rates.py"


rule mixing_table:
    """How quickly the degree-preserving chain forgets its start."""
    output:
        table("mixing"),
    log:
        "results/logs/mixing_table.log",
    threads: 1
    resources:
        mem_mb=1000,
    params:
        chains=calibration["power_graphs"],
        seed=config["seed"],
    script:
        "../scripts/calibration/mixing.py"
