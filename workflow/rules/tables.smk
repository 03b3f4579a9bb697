rule published_table:
    """Table I by the recipe that gives the printed numbers."""
    input:
        analyses=expand(ANALYSIS, dataset=plan.paper),
        code=code("tables"),
    output:
        table("table1"),
    log:
        "results/logs/published_table.log",
    threads: 1
    resources:
        mem_mb=500,
    params:
        convention="published",
        about=plan.about(plan.paper),
    script:
        "../scripts/tables/table_one.py"


rule corrected_table:
    """Table I by the paper's equations, with the user's data sets."""
    input:
        analyses=expand(ANALYSIS, dataset=plan.datasets),
        code=code("tables"),
    output:
        table("table1_corrected"),
    log:
        "results/logs/corrected_table.log",
    threads: 1
    resources:
        mem_mb=500,
    params:
        convention="corrected",
        about=plan.about(plan.datasets),
    script:
        "../scripts/tables/table_one.py"


rule numbering_table:
    """Whether each given order could have come from first appearance in an edge list."""
    input:
        analyses=expand(ANALYSIS, dataset=plan.datasets),
        plans=expand(PLANS, dataset=plan.datasets),
        code=code("tables"),
    output:
        table("numbering"),
    log:
        "results/logs/numbering_table.log",
    priority: 1  # other jobs wait for it
    threads: 1
    resources:
        mem_mb=memory_for_input,
    params:
        seed=config["seed"],
    script:
        "../scripts/tables/numbering.py"


rule audit_table:
    """Printed, reproduced and corrected cells, with the cause of each difference."""
    input:
        analyses=expand(ANALYSIS, dataset=plan.paper),
        numbering=table("numbering")[-1],
        code=code("tables"),
    output:
        table("audit"),
    log:
        "results/logs/audit_table.log",
    threads: 1
    resources:
        mem_mb=500,
    script:
        "../scripts/tables/audit.py"


rule provenance_table:
    """Each graph's source, fingerprint and preparation, and the software's versions."""
    input:
        analyses=expand(ANALYSIS, dataset=plan.datasets),
        code=code("tables"),
    output:
        provenance=table("provenance"),
        software=table("software"),
    log:
        "results/logs/provenance_table.log",
    threads: 1
    resources:
        mem_mb=500,
    params:
        analysis_code=digest("analyse"),
    script:
        "../scripts/tables/provenance.py"


rule types_table:
    """Each data set's type in both conventions, beside the paper's."""
    input:
        analyses=expand(ANALYSIS, dataset=plan.datasets),
        chunks=expand(CHUNK, dataset=plan.datasets, chunk=plan.resample_chunks()),
        code=code("tables"),
    output:
        table("types"),
    log:
        "results/logs/types_table.log",
    priority: -1  # a short job, left to fill the last gap
    threads: 1
    resources:
        mem_mb=1000,
    script:
        "../scripts/tables/dataset_types.py"


rule calibrated_table:
    """Decide: the tests that hold their level, with Holm's adjustment and a verdict."""
    input:
        analyses=expand(ANALYSIS, dataset=plan.datasets),
        chunks=expand(CHUNK, dataset=plan.datasets, chunk=plan.resample_chunks()),
        code=code("tables"),
    output:
        calibrated=table("calibrated"),
        verdicts=table("verdicts"),
    log:
        "results/logs/calibrated_table.log",
    priority: 1  # other jobs wait for it
    threads: 1
    resources:
        mem_mb=1000,
    params:
        resamples=config["monte_carlo"]["resamples"],
    script:
        "../scripts/tables/calibrated.py"


rule orders_table:
    """H1 of each data set in its given order and in three computed ones."""
    input:
        analyses=expand(ANALYSIS, dataset=plan.datasets),
        chunks=expand(CHUNK, dataset=plan.datasets, chunk=plan.resample_chunks()[0]),
        code=code("tables"),
    output:
        table("orders"),
    log:
        "results/logs/orders_table.log",
    priority: -1  # a short job, left to fill the last gap
    threads: 1
    resources:
        mem_mb=500,
    script:
        "../scripts/tables/orders.py"


rule effects_table:
    """The regression's estimates, for the data sets that bring an order of their own."""
    input:
        analyses=expand(ANALYSIS, dataset=plan.with_own_order()),
        chunks=expand(CHUNK, dataset=plan.with_own_order(), chunk=plan.resample_chunks()),
        code=code("tables"),
    output:
        table("effects"),
    log:
        "results/logs/effects_table.log",
    threads: 1
    resources:
        mem_mb=1000,
    script:
        "../scripts/tables/effects.py"


rule comparisons_table:
    """Each part's slope and the pooled one, for the data sets that have `by`."""
    input:
        analyses=expand(ANALYSIS, dataset=plan.in_parts()),
        comparisons=expand(COMPARISON, dataset=plan.in_parts()),
        code=code("tables"),
    output:
        table("comparisons"),
    log:
        "results/logs/comparisons_table.log",
    threads: 1
    resources:
        mem_mb=1000,
    script:
        "../scripts/tables/comparisons.py"
