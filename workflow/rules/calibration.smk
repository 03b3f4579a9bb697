calibration = config["calibration"]


rule calibration_chunk:
    """Run the tests on some graphs of one family."""
    input:
        compiled=ancient(COMPILED),
        code=code("calibration"),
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
        settings=plan.study_settings("calibration"),
    script:
        "../scripts/calibration/chunk.py"


rule calibration_table:
    """Each test's false-positive rate and power, with binomial intervals."""
    input:
        chunks=expand(
            rules.calibration_chunk.output, family=plan.families, chunk=plan.calibration_chunks()
        ),
        code=code("calibration"),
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
    input:
        compiled=ancient(COMPILED),
        code=code("calibration"),
    output:
        table("mixing"),
    log:
        "results/logs/mixing_table.log",
    threads: 1
    resources:
        mem_mb=1000,
    params:
        settings={"chains": calibration["power_graphs"], "seed": config["seed"]},
    script:
        "../scripts/calibration/mixing.py"


rule verdict_chunk:
    """Analyse some graphs of every family on which whole verdicts are judged."""
    input:
        compiled=ancient(COMPILED),
        code=code("calibration"),
    output:
        "results/verdict_calibration/{chunk}.json",
    log:
        "results/logs/verdict_calibration/{chunk}.log",
    threads: 1
    resources:
        mem_mb=1000,
    params:
        settings=plan.study_settings("verdict_calibration"),
    script:
        "../scripts/calibration/verdict_chunk.py"


rule verdict_table:
    """How often the verdict finds an effect of distance, where there is none and where there is."""
    input:
        chunks=expand(
            rules.verdict_chunk.output, chunk=plan.calibration_chunks("verdict_calibration")
        ),
        code=code("calibration"),
    output:
        table("verdict_calibration"),
    log:
        "results/logs/verdict_table.log",
    threads: 1
    resources:
        mem_mb=500,
    params:
        settings=plan.study_settings("verdict_calibration"),
    script:
        "../scripts/calibration/verdict_rates.py"


rule estimate_chunk:
    """Run some of each trial of the regression."""
    input:
        compiled=ancient(COMPILED),
        code=code("calibration"),
    output:
        "results/estimate_calibration/{chunk}.json",
    log:
        "results/logs/estimate_calibration/{chunk}.log",
    threads: 1
    resources:
        mem_mb=2000,
    params:
        settings=plan.study_settings("estimate_calibration"),
    script:
        "../scripts/calibration/estimate_chunk.py"


rule estimate_table:
    """The intervals' coverage, and the level and power of controls, comparisons and vertices."""
    input:
        chunks=expand(
            rules.estimate_chunk.output, chunk=plan.calibration_chunks("estimate_calibration")
        ),
        code=code("calibration"),
    output:
        table("estimate_calibration"),
    log:
        "results/logs/estimate_table.log",
    threads: 1
    resources:
        mem_mb=500,
    script:
        "../scripts/calibration/estimate_rates.py"
