figures = config["figures"]
simulated = figures["power"] | figures["simulated_power"]


rule fig01_polbooks:
    """The political books in three orders."""
    input:
        record=SOURCE.format(dataset="Polbooks"),
        data=rules.fetch.output.data.format(dataset="Polbooks"),
    output:
        **figure("fig01_polbooks"),
    log:
        "results/logs/fig01_polbooks.log",
    threads: 1
    resources:
        mem_mb=1000,
    params:
        settings=figures["polbooks"],
        seed=config["seed"],
        dpi=figures["dpi"],
    script:
        "../scripts/fig01_polbooks.py"


rule fig02_worked_example:
    """The Erdős–Rényi test on one small graph."""
    output:
        **figure("fig02_worked_example"),
    log:
        "results/logs/fig02_worked_example.log",
    threads: 1
    resources:
        mem_mb=1000,
    params:
        settings=figures["worked_example"],
        seed=config["seed"],
        dpi=figures["dpi"],
    script:
        "../scripts/fig02_worked_example.py"


rule fig03_envelopes:
    """The ORGM with a banded and a block envelope."""
    output:
        **figure("fig03_envelopes"),
    log:
        "results/logs/fig03_envelopes.log",
    threads: 1
    resources:
        mem_mb=1000,
    params:
        settings=figures["envelopes"],
        seed=config["seed"],
        dpi=figures["dpi"],
    script:
        "../scripts/fig03_envelopes.py"


rule analytic_power:
    """The analytic power of H1 in two planes."""
    output:
        "results/power/analytic.csv",
    log:
        "results/logs/analytic_power.log",
    threads: 1
    resources:
        mem_mb=500,
    params:
        settings=figures["power"],
    script:
        "../scripts/power_map.py"


rule fig04_analytic_power:
    """The null and alternative distributions, and the analytic power maps."""
    input:
        rules.analytic_power.output,
    output:
        **figure("fig04_analytic_power"),
    log:
        "results/logs/fig04_analytic_power.log",
    threads: 1
    resources:
        mem_mb=1000,
    params:
        settings=figures["power"],
        dpi=figures["dpi"],
    script:
        "../scripts/fig04_analytic_power.py"


rule fig05_mean_matrices:
    """Mean adjacency matrices of ordered Erdős–Rényi graphs."""
    output:
        **figure("fig05_mean_matrices"),
    log:
        "results/logs/fig05_mean_matrices.log",
    threads: 1
    resources:
        mem_mb=1000,
    params:
        settings=figures["mean_matrices"],
        seed=config["seed"],
        dpi=figures["dpi"],
    script:
        "../scripts/fig05_mean_matrices.py"


rule fig06_datasets:
    """The ordered matrices and their tests, published."""
    input:
        analyses=expand(ANALYSIS, dataset=plan.paper),
        arrays=expand(ARRAYS, dataset=plan.paper),
        chunks=expand(CHUNK, dataset=plan.paper, chunk=plan.resample_chunks()),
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
        "../scripts/fig06_datasets.py"


rule fig06_datasets_corrected:
    """The ordered matrices and their tests, corrected."""
    input:
        analyses=expand(ANALYSIS, dataset=plan.datasets),
        arrays=expand(ARRAYS, dataset=plan.datasets),
        chunks=expand(CHUNK, dataset=plan.datasets, chunk=plan.resample_chunks()),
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
        "../scripts/fig06_datasets.py"


rule fig07_bandwidth_sweep:
    """The in-envelope test at each bandwidth, published."""
    input:
        expand(ANALYSIS, dataset=plan.paper),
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
        "../scripts/fig07_bandwidth_sweep.py"


rule fig07_bandwidth_sweep_corrected:
    """The in-envelope test at each bandwidth, corrected."""
    input:
        expand(ANALYSIS, dataset=plan.datasets),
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
        "../scripts/fig07_bandwidth_sweep.py"


rule fig08_all_orders:
    """Every labelling of a four-vertex graph."""
    output:
        **figure("fig08_all_orders"),
    log:
        "results/logs/fig08_all_orders.log",
    threads: 1
    resources:
        mem_mb=1000,
    params:
        dpi=figures["dpi"],
    script:
        "../scripts/fig08_all_orders.py"


rule fig09_two_nulls:
    """The Erdős–Rényi against the random-order probability."""
    output:
        **figure("fig09_two_nulls"),
    log:
        "results/logs/fig09_two_nulls.log",
    threads: 1
    resources:
        mem_mb=1000,
    params:
        settings=figures["two_nulls"],
        dpi=figures["dpi"],
    script:
        "../scripts/fig09_two_nulls.py"


rule fig10_outcomes:
    """The outcomes and graphs for N = 3 and M = 2."""
    output:
        **figure("fig10_outcomes"),
    log:
        "results/logs/fig10_outcomes.log",
    threads: 1
    resources:
        mem_mb=1000,
    params:
        dpi=figures["dpi"],
    script:
        "../scripts/fig10_outcomes.py"


rule simulated_power:
    """The simulated power of H_G in two planes."""
    output:
        "results/power/simulated.csv",
    log:
        "results/logs/simulated_power.log",
    threads: 1
    resources:
        mem_mb=500,
    params:
        settings=simulated,
        seed=config["seed"],
    script:
        "../scripts/power_map.py"


rule fig11_simulated_power:
    """The simulated power maps."""
    input:
        rules.simulated_power.output,
    output:
        **figure("fig11_simulated_power"),
    log:
        "results/logs/fig11_simulated_power.log",
    threads: 1
    resources:
        mem_mb=1000,
    params:
        settings=simulated,
        dpi=figures["dpi"],
    script:
        "../scripts/fig11_simulated_power.py"


rule fig_calibrated:
    """The calibrated p values, beside the paper's."""
    input:
        table("calibrated")[-1],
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
        "../scripts/fig_calibrated.py"
