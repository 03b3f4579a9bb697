datasets:
  Ring:
    netzschleuder: ring/six
    ordering: rcm
    parallel_edges: keep
    largest_component: false
  Web:
    url: http://127.0.0.1:9/path.csv
    columns: [from, to]
    bandwidth: 1
  Names:
    path: names.csv
    order_file: order.csv
    description: Names with a comma and a formula
