# Reproduces Kawamoto and Kobayashi, "Sequential locality of graphs and its hypothesis testing".

import sys
import time
from pathlib import Path

from snakemake.utils import min_version

min_version("9.27")
sys.path.insert(0, str(Path(workflow.basedir, "workflow", "scripts")))

from seqloc.cli.config_files import config_faults
from support.freshness import code, digest, share_code
from support.paths import ANALYSIS, ARRAYS, CHUNK, COMPARISON, COMPILED, PLANS, SOURCE
from support.paths import UPSTREAM_LOG, figure, memory_for_input, table
from support.plan import Plan, refuse
from support.run import closing_words, tidy_up

DEFAULTS = Path(workflow.basedir, "config", "config.yaml")
refuse(config_faults(DEFAULTS))


configfile: DEFAULTS


plan = Plan(config, workflow.workdir_init, workflow.configfiles)
figures = config["figures"]
started = time.time()
share_code()
tidy_up()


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


rule verdict_calibration:
    """The same for whole verdicts, on graphs that keep and that break the tests' models."""
    input:
        table("verdict_calibration"),


rule estimate_calibration:
    """The same for the regression: intervals, controls, comparisons and single vertices."""
    input:
        table("estimate_calibration"),


include: "workflow/rules/fetch.smk"
include: "workflow/rules/analyse.smk"
include: "workflow/rules/power.smk"
include: "workflow/rules/tables.smk"
include: "workflow/rules/method_figures.smk"
include: "workflow/rules/dataset_figures.smk"
include: "workflow/rules/report.smk"
include: "workflow/rules/calibration.smk"


onsuccess:
    print(closing_words(started), file=sys.stderr)
