rule fetch:
    """Get a data set from the first of its sources that has the pinned graph."""
    output:
        record=SOURCE,
        data="results/datasets/{dataset}/source.data",
    log:
        "results/logs/fetch/{dataset}.log",
    priority: 2  # everything slow waits for this rule and the next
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
        "../scripts/fetch/fetch.py"
