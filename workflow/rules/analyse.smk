rule analyse:
    """Prepare and order a data set, compute its rows of Table I, and plan its tests."""
    input:
        record=SOURCE,
        data=rules.fetch.output.data,
        code=code("analyse"),
    output:
        analysis=ANALYSIS,
        plans=PLANS,
        arrays=ARRAYS,
        order="results/datasets/{dataset}/order.csv",
    log:
        "results/logs/analyse/{dataset}.log",
    priority: 2
    threads: 1
    resources:
        mem_mb=memory_for_input,
    params:
        name=lambda w: plan.datasets[w.dataset]["name"],
        reading=lambda w: plan.reading(w.dataset),
        method=lambda w: plan.method(w.dataset),
        stamp=lambda w: plan.stamp(w.dataset, "order_file", "nodes", "control"),
    script:
        "../scripts/analyse/analyse.py"


rule compile_loops:
    """Compile the library's loops once, while other jobs run, and not in each job that samples."""
    input:
        code=code("analyse"),
    output:
        touch(COMPILED),
    log:
        "results/logs/compile_loops.log",
    priority: 3
    localrule: True
    threads: 1
    resources:
        mem_mb=1000,
    script:
        "../scripts/analyse/compile_loops.py"


rule resample:
    """Draw one seeded chunk of the planned tests. The first also compares orders."""
    input:
        analysis=ANALYSIS,
        plans=PLANS,
        compiled=ancient(COMPILED),
        code=code("analyse"),
    output:
        CHUNK,
    log:
        "results/logs/resample/{dataset}/{chunk}.log",
    priority: 1  # the longest jobs start early, and the figures fill the gaps
    threads: 1
    resources:
        mem_mb=memory_for_input,
    params:
        name=lambda w: plan.datasets[w.dataset]["name"],
        resamples=config["monte_carlo"]["resamples"],
        limits=plan.limits(),
        published_resamples=config["monte_carlo"]["published_resamples"],
        seed=config["seed"],
    script:
        "../scripts/analyse/resample.py"


rule compare:
    """Estimate the effect of distance in each part of a data set, and test whether it differs."""
    input:
        record=SOURCE,
        data=rules.fetch.output.data,
        compiled=ancient(COMPILED),
        code=code("analyse"),
    output:
        COMPARISON,
    log:
        "results/logs/compare/{dataset}.log",
    threads: 1
    resources:
        mem_mb=memory_for_input,
    params:
        name=lambda w: plan.datasets[w.dataset]["name"],
        by=lambda w: plan.datasets[w.dataset]["by"],
        reading=lambda w: plan.reading(w.dataset),
        method=lambda w: plan.method(w.dataset),
        stamp=lambda w: plan.stamp(w.dataset, "order_file", "nodes", "control"),
        seed=config["seed"],
    script:
        "../scripts/analyse/compare.py"
