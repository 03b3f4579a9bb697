include_paper: false
offline: true
monte_carlo: {resamples: 39}
figures: {dpi: 40}
datasets:
  Letters: {path: letters.csv, nodes: people.csv, order_attribute: born, distance: value, weight: count, directed: false}
  Unordered: {path: letters.csv, ordering: spectral}
