cores: all
scheduler: greedy # the default one starts a solver for each round, which costs more than it saves
keep-going: true # one bad data set does not stop the others' work
rerun-incomplete: true
nolock: true # Snakemake's lock outlives a killed run, so the Snakefile takes one that cannot
rerun-triggers: [mtime, params, input] # the Snakefile judges code by its content, not its date
