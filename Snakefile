# Reproduces Kawamoto and Kobayashi, "Sequential locality of graphs and its hypothesis testing".

import sys
from pathlib import Path

from snakemake.utils import min_version

min_version("9.27")
sys.path.insert(0, str(Path(workflow.basedir, "workflow", "scripts")))

from support.freshness import share_code, watch_code
from support.paths import ANALYSIS, ARRAYS, CHUNK, SOURCE, UPSTREAM_LOG
from support.paths import figure, memory_for_input, table
from support.plan import Plan
from support.run import Run


configfile: Path(workflow.basedir, "config", "config.yaml")


plan = Plan(config, workflow.workdir_init, workflow.configfiles)
this_run = Run(workflow)
share_code()
figures = config["figures"]


wildcard_constraints:
    dataset=r"[\w-]+",
    family=r"[\w-]+",
    chunk=r"\d+-\d+",


rule all:
    """Every table and figure, and the report."""
    input:
        "results/report.html",
        [table(name) for name in plan.tables()],
        [list(figure(name).values()) for name in plan.figures()],


rule table1:
    """The tables that need no Monte Carlo, checked against the paper."""
    input:
        "results/summary.txt",
        [table(name) for name in plan.quick_tables()],


rule calibration:
    """The tests' false-positive rates and power. It is no part of `all`."""
    input:
        table("calibration"),
        table("mixing"),


include: "workflow/rules/fetch.smk"
include: "workflow/rules/analyse.smk"
include: "workflow/rules/power.smk"
include: "workflow/rules/tables.smk"
include: "workflow/rules/method_figures.smk"
include: "workflow/rules/dataset_figures.smk"
include: "workflow/rules/report.smk"
include: "workflow/rules/calibration.smk"


code_of = watch_code(workflow)  # after the last rule


onstart:
    this_run.start(compile_for={"resample", "calibration_chunk"})


onsuccess:
    this_run.summarise(log)


onerror:
    this_run.explain_failure(log)
