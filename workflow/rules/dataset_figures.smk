rule fig06_datasets:
    """The ordered matrices and their tests, published."""
    input:
        analyses=expand(ANALYSIS, dataset=plan.paper),
        arrays=expand(ARRAYS, dataset=plan.paper),
        chunks=expand(CHUNK, dataset=plan.paper, chunk=plan.resample_chunks()),
        code=code("figures"),
    output:
        **figure("fig06_datasets"),
    log:
        "results/logs/fig06_datasets.log",
    threads: 1
    resources:
        mem_mb=memory_for_input,
    params:
        convention="published",
        dpi=figures["dpi"],
    script:
        "../scripts/figures/fig06_datasets.py"


rule fig06_datasets_corrected:
    """The ordered matrices and their tests, corrected."""
    input:
        analyses=expand(ANALYSIS, dataset=plan.datasets),
        arrays=expand(ARRAYS, dataset=plan.datasets),
        chunks=expand(CHUNK, dataset=plan.datasets, chunk=plan.resample_chunks()),
        code=code("figures"),
    output:
        **figure("fig06_datasets_corrected"),
    log:
        "results/logs/fig06_datasets_corrected.log",
    threads: 1
    resources:
        mem_mb=memory_for_input,
    params:
        convention="corrected",
        dpi=figures["dpi"],
    script:
        "../scripts/figures/fig06_datasets.py"


rule fig07_bandwidth_sweep:
    """The in-envelope test at each bandwidth, published."""
    input:
        analyses=expand(ANALYSIS, dataset=plan.paper),
        code=code("figures"),
    output:
        **figure("fig07_bandwidth_sweep"),
    log:
        "results/logs/fig07_bandwidth_sweep.log",
    threads: 1
    resources:
        mem_mb=1000,
    params:
        convention="published",
        dpi=figures["dpi"],
    script:
        "../scripts/figures/fig07_bandwidth_sweep.py"


rule fig07_bandwidth_sweep_corrected:
    """The in-envelope test at each bandwidth, corrected."""
    input:
        analyses=expand(ANALYSIS, dataset=plan.datasets),
        code=code("figures"),
    output:
        **figure("fig07_bandwidth_sweep_corrected"),
    log:
        "results/logs/fig07_bandwidth_sweep_corrected.log",
    threads: 1
    resources:
        mem_mb=1000,
    params:
        convention="corrected",
        dpi=figures["dpi"],
    script:
        "../scripts/figures/fig07_bandwidth_sweep.py"


rule fig_calibrated:
    """The calibrated p values, beside the paper's."""
    input:
        table("calibrated")[-1],
        code=code("figures"),
    output:
        **figure("fig_calibrated"),
    log:
        "results/logs/fig_calibrated.log",
    threads: 1
    resources:
        mem_mb=1000,
    params:
        dpi=figures["dpi"],
    script:
        "../scripts/figures/fig_calibrated.py"


rule fig_profiles:
    """The effect of distance, for the data sets that bring an order of their own."""
    input:
        analyses=expand(ANALYSIS, dataset=plan.with_own_order()),
        chunks=expand(CHUNK, dataset=plan.with_own_order(), chunk=plan.resample_chunks()[0]),
        code=code("figures"),
    output:
        **figure("fig_profiles"),
    log:
        "results/logs/fig_profiles.log",
    threads: 1
    resources:
        mem_mb=1000,
    params:
        dpi=figures["dpi"],
    script:
        "../scripts/figures/fig_profiles.py"


rule fig_comparisons:
    """Each part's slope, for the data sets that have `by`."""
    input:
        analyses=expand(ANALYSIS, dataset=plan.in_parts()),
        comparisons=expand(COMPARISON, dataset=plan.in_parts()),
        code=code("figures"),
    output:
        **figure("fig_comparisons"),
    log:
        "results/logs/fig_comparisons.log",
    threads: 1
    resources:
        mem_mb=1000,
    params:
        dpi=figures["dpi"],
    script:
        "../scripts/figures/fig_comparisons.py"
