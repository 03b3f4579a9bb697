# Settings of the pipeline. README.md beside this file explains them.
# Change them with a second --configfile, which adds to this one, or with --config key=value.

netzschleuder_url: https://networks.skewed.de
archive_url: https://raw.githubusercontent.com/MattiaGirardi1997/Understanding-Complex-Networks/ae5aac70c4520373365e2a58dd07146cf13c3622/data/netzschleuder_data
offline: false
strict: false
seed: 2021
include_paper: true

download:
  timeout_seconds: 30
  attempts: 3
  requests_per_minute: 20

monte_carlo:
  resamples: 999
  published_resamples: 199
  chunk_size: 1000
  reduced_resamples: 199

# Not every source says whether a graph is directed, so each entry does. Table I ignores direction.
datasets:
  Tribes:
    netzschleuder: new_guinea_tribes
    archive: new_guinea_tribes.csv
    fingerprint: "7e8aac204ba7ceb6"
    directed: false
    description: Ties between highland tribes of New Guinea
    credit: Read (1954)
  Montreal:
    netzschleuder: montreal
    archive: montreal.csv
    fingerprint: "6a1bf05798c57b3b"
    directed: false
    description: Montreal street gangs, linked according to police intelligence
    credit: Descormiers and Morselli (2011)
  States:
    netzschleuder: contiguous_usa
    archive: contiguous_usa.csv
    fingerprint: "acd6b804b916536c"
    directed: false
    description: US states that share a border
    credit: Knuth (1993)
  Highschool:
    netzschleuder: highschool
    archive: highschool.csv
    fingerprint: "e2f40b6acdb10c69"
    directed: true
    description: Boys at one Illinois school and the friends that they named
    credit: Coleman (1964)
  Polbooks:
    netzschleuder: polbooks
    archive: polbooks.csv
    bundled: polbooks.gml
    fingerprint: "6a5ce1ecd11c0a09"
    directed: false
    description: Political books that the same customers bought
    credit: Krebs (unpublished)
  Adjnoun:
    netzschleuder: adjnoun
    archive: adjnoun.csv
    bundled: adjnoun.gml
    fingerprint: "446fb27547b7f307"
    directed: false
    description: Adjectives and nouns that stand side by side in David Copperfield
    credit: Newman (2006)
  Football:
    netzschleuder: football
    bundled: football.gml
    fingerprint: "f747fa2de70d828c"
    directed: false
    description: US college football teams that played each other
    credit: Girvan and Newman (2002); Evans (2010)
  Ugandan:
    netzschleuder: ugandan_village/friendship-2
    archive: ugandan_village_friendship-2.csv
    fingerprint: "23a3efe23b552533"
    directed: false
    description: Friendships within one village in Uganda
    credit: Chami et al. (2017)
  Celegans:
    netzschleuder: celegansneural
    archive: celegansneural.csv
    bundled: celegansneural.gml
    fingerprint: "2c4282e9f42187c6"
    directed: true
    description: Wiring between the neurons of the worm C. elegans
    credit: White et al. (1986)
  Transport:
    netzschleuder: london_transport
    archive: london_transport.csv
    fingerprint: "9fa3d9f907409b9c"
    directed: false
    description: Adjacent stations on three of London's rail systems
    credit: De Domenico et al. (2014)

# Sizes that a caption gives are the paper's. The others are our choices.
figures:
  dpi: 200
  polbooks: {clusters: 3}
  worked_example: {n: 12, m: 22, z1: -1.61, samples: 5000}
  envelopes: {n: 20, bandwidth: 6, blocks: [10, 10], m_in: 45, m_out: 10}
  power:
    n: 50
    m: 200
    relative_bandwidth: 0.75
    epsilon: 0
    vertex_counts: [8, 16, 24, 32, 40, 48, 56, 64, 72, 80, 88, 96]
    mean_degrees: [2, 4, 6, 8, 10, 12, 14, 16, 18, 20]
    epsilon_steps: 21
  simulated_power: {samples: 100, bandwidth_step: 3, epsilon_steps: 11}
  mean_matrices: {n: 100, m: 250, samples: 100}
  two_nulls: {n: 100, m: 200, wedge_ratios: [0.75, 1, 2, 4, 8]}

# `snakemake verdict_calibration`.
verdict_calibration:
  graphs: 400
  power_graphs: 100
  resamples: 39
  power_resamples: 199
  chunk_size: 50

# For `snakemake estimate_calibration`.
estimate_calibration:
  graphs: 400
  chunk_size: 50

# `snakemake calibration`. With 79 resamples, 5% is attainable on one side and on two.
calibration:
  graphs: 600
  power_graphs: 200
  resamples: 79
  chunk_size: 100
  settings:
    sparse: {n: 60, m: 120}
    dense: {n: 16, m: 58}
    multigraph: {n: 16, m: 100, multigraph: true}
    hubs: {n: 60, m: 180, hub_exponent: 0.8}
    shuffled hubs: {n: 60, m: 180, hub_exponent: 0.8, shuffle: true}
    band: {n: 50, m: 200, bandwidth: 10, epsilon: 0.05}
    large band: {n: 100, m: 400, bandwidth: 20, epsilon: 0.05}
    strict band: {n: 100, m: 400, bandwidth: 20, epsilon: 0}
    weak band: {n: 50, m: 200, bandwidth: 15, epsilon: 0.6}
    blocks: {n: 60, m: 240, blocks: 4, epsilon: 0.05}
    graded band: {n: 100, m: 800, decay: 0.1}
    narrow band: {n: 100, m: 400, bandwidth: 8, epsilon: 0.02, tests: &band [orgm, orgm_calibrated, blocks]}
    narrower band: {n: 100, m: 400, bandwidth: 5, epsilon: 0.02, tests: *band}
    long narrow band: {n: 200, m: 800, bandwidth: 10, epsilon: 0.01, tests: *band}
    band of 1000: {n: 1000, m: 4000, bandwidth: 30, epsilon: 0.005, tests: *band}
    2 blocks: {n: 100, m: 400, blocks: 2, epsilon: 0.1, tests: *band}
    3 blocks: {n: 60, m: 240, blocks: 3, epsilon: 0.05, tests: *band}
    5 blocks: {n: 75, m: 330, blocks: 5, epsilon: 0.05, tests: *band}
    6 blocks: {n: 90, m: 420, blocks: 6, epsilon: 0.05, tests: *band}
    7 blocks: {n: 105, m: 510, blocks: 7, epsilon: 0.04, tests: *band}
    8 blocks: {n: 120, m: 600, blocks: 8, epsilon: 0.04, tests: *band}
    2 values: {n: 1000, m: 4000, bandwidth: 20, attribute_values: 2}
    3 values: {n: 1000, m: 4000, bandwidth: 20, attribute_values: 3}
    10 values: {n: 1000, m: 4000, bandwidth: 20, attribute_values: 10}
    shuffled weights: {n: 100, m: 400, bandwidth: 20, weight_spread: 2, shuffle: true}
    local weights: {n: 100, m: 400, weight_spread: 1, weight_decay: 0.02}
