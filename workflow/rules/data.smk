rule fetch:
    """Get a data set from the first of its sources that has the pinned graph."""
    output:
        record=SOURCE,
        data="results/datasets/{dataset}/source.data",
    log:
        "results/logs/fetch/{dataset}.log",
    priority: 2  # everything slow waits for these two rules
    localrule: True  # a cluster's nodes may have no network
    threads: 1
    resources:
        mem_mb=lambda w: plan.fetch_memory(w.dataset),
    params:
        name=lambda w: plan.datasets[w.dataset]["name"],
        sources=lambda w: plan.sources(w.dataset),
        reading=lambda w: plan.reading(w.dataset),
        stamp=lambda w: plan.stamp(w.dataset, "path"),
        attempt=lambda w: plan.attempts[w.dataset],
    script:
        "../scripts/fetch.py"


rule analyse:
    """Prepare and order a data set, fit the ORGM, and run the analytic tests."""
    input:
        record=SOURCE,
        data=rules.fetch.output.data,
    output:
        analysis=ANALYSIS,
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
        stamp=lambda w: plan.stamp(w.dataset, "order_file"),
        version=plan.version,
    script:
        "../scripts/analyse.py"


rule resample:
    """Draw one seeded chunk of the resamples for a data set's Monte Carlo tests."""
    input:
        analysis=ANALYSIS,
        arrays=ARRAYS,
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
        limits=plan.limits(),
        published_resamples=config["monte_carlo"]["published_resamples"],
        seed=config["seed"],
    script:
        "../scripts/resample.py"
