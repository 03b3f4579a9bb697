# Usage notes for the Snakemake workflow catalogue.
usage:
  mandatory-flags:
    desc: >-
      No flag is needed. All rules run in Snakemake's own environment, which must have seqloc:
      clone the repository, and run `make install` or create environment.yml.
    flags: ""
  software-stack-deployment: # no rule has an environment or a container of its own
    conda: false
    apptainer: false
    apptainer+conda: false
  report: false # the workflow writes its own, results/report.html
