$schema: https://json-schema.org/draft/2020-12/schema
description: Settings of the seqloc pipeline. config/config.yaml holds the defaults.
type: object
additionalProperties: false
properties:
  netzschleuder_url: &url
    description: Base address of Netzschleuder, or of a mirror.
    type: string
    pattern: ^https?://[^\s/\[\]]|^https?://\[[0-9a-fA-F:]+\]
    x-expected: an address that starts with http:// or https://
  archive_url:
    <<: *url
    description: Base address of the archive of edge lists from October 2020.
  offline:
    description: Open no connection. Cached downloads and bundled graphs are still used.
    type: boolean
  strict:
    description: Fail if a data set is changed or unavailable, or a cell differs from the paper's.
    type: boolean
  seed:
    description: Seeds every random draw.
    type: integer
    minimum: 0
  include_paper:
    description: With false, only your own data sets are run.
    type: boolean

  download:
    type: object
    additionalProperties: false
    properties:
      timeout_seconds:
        description: How long to wait for a host to answer. The other time limits follow from it.
        type: number
        exclusiveMinimum: 0
        maximum: 3600
      attempts: &count
        description: Tries for each file.
        type: integer
        minimum: 1
        maximum: 100000000
      requests_per_minute: {<<: *count, description: The most requests to one host.}

  monte_carlo:
    type: object
    additionalProperties: false
    properties:
      resamples: {<<: *count, minimum: 0, description: Resamples for each test. 0 skips them.}
      published_resamples:
        <<: *count
        description: For figure 6 and the types, where the published recipe counts more edges.
      chunk_size: {<<: *count, description: Resamples in one job. It never changes a result.}
      reduce_above:
        <<: *count
        description: Graphs with more edges or vertices get fewer. Unset, the limit is 5,000, and
          holds only for the tests after ordering.
      reduced_resamples: {<<: *count, description: Resamples for such graphs.}
      skip_above:
        <<: *count
        description: Graphs with more edges or vertices get none, and no minla order. Unset, the
          limit is 100,000, and spares the tests of the given order.

  datasets:
    description: Each data set under its name, with one of netzschleuder, path and url.
    type: object
    additionalProperties:
      type: object
      additionalProperties: false
      properties:
        netzschleuder: &text
          description: A network, as name or name/sub-network.
          type: string
          minLength: 1
        path: {<<: *text, description: A local file.}
        url: {<<: *url, description: A file on the web.}
        archive: {<<: *text, description: A file of the archive to fall back on.}
        bundled:
          description: A file of resources/ to fall back on.
          enum: [adjnoun.gml, celegansneural.gml, football.gml, polbooks.gml]
        fingerprint:
          description: Pins the graph. results/tables/provenance.csv shows each one's.
          type: string
          pattern: ^[0-9a-f]{16}$
          x-expected: 16 hexadecimal digits, in quotes
        description: {type: string, description: Shown in the tables.}
        credit: {type: string, description: Shown in the tables.}
        ordering:
          description: The default is spectral, or given with an order, positions, weights,
            a control or by.
          enum: [spectral, spectral_unnormalized, rcm, minla, given]
        order_file: {<<: *text, description: A file with the given order.}
        order_attribute: {<<: *text, description: "A vertex attribute, such as a date, to sort by."}
        nodes: {<<: *text, description: "A table of the vertices, whose columns are attributes."}
        node_id: &column
          description: The column of that table that holds the ids, by name or by number from 1.
          type: [string, integer]
        distance:
          description: In places, or in the values that the order is sorted by. The default is rank.
          enum: [rank, value]
        circular: {type: boolean, description: The last place is next to the first.}
        period:
          description: The values lie on a circle of this length.
          type: number
          exclusiveMinimum: 0
        weighted: {type: boolean, description: Use the edges' weights.}
        weight: {<<: *column, description: "Use these weights, by name or by number from 1."}
        within: &names
          description: Permute only inside the groups of this attribute, or of several combined.
          type: [string, integer, array]
          minLength: 1
          items: *text
          x-expected: a name, or a list of names
        control:
          <<: *names
          description: Attributes, or files of second graphs, for the regression to allow for.
        decay:
          description: The shape of the estimate. The default is auto, the better of the two.
          enum: [auto, exponential, power, none]
        lead: {<<: *text, description: "The test to rest the verdict on, such as p_directed."}
        by:
          <<: *column
          description: Also compare the parts that this column of the edges, or attribute of the
            vertices, makes.
        directed:
          description: Whether an edge points from its first end to its second. Unset, the file
            decides.
          type: boolean
        two_mode:
          description: The two ends of an edge are different kinds of vertex.
          type: boolean
        drop_unplaced:
          description: Drop the vertices that have no single position, with their edges.
          type: boolean
        parallel_edges:
          description: The default is merge.
          enum: [merge, keep]
        largest_component:
          description: With false, the whole graph is tested. The default is true, but false with
            nodes or within.
          type: boolean
        bandwidth: {<<: *count, description: Fixes the band. By default it is fitted.}
        columns:
          description: The two ends of an edge, by name or by number from 1.
          type: array
          items: {type: [string, integer]}
          minItems: 2
          maxItems: 2
          x-expected: two columns, as in [source, target]
        format:
          description: This and the keys below settle a file that is ambiguous.
          enum: [edgelist, matrix, adjlist, sif, gml, graphml, pajek, mtx]
        header: {type: boolean, description: Whether the first row is a header.}
        separator: {<<: *text, description: "One character, tab or space."}
        encoding: {<<: *text, description: Such as cp1251.}
        sheet: {<<: *text, description: The sheet of a workbook.}
        date_format: {<<: *text, description: Such as %d/%m/%Y.}
        decimal:
          description: The decimal mark. The other of the two then groups digits.
          enum: [".", ","]
          x-expected: '"." or ",", in quotes'
        ids_as_text: {type: boolean, description: Do not read ids as numbers or dates.}

  figures:
    description: In each figure, n counts vertices and m edges.
    type: object
    additionalProperties: false
    properties:
      dpi: {type: integer, minimum: 30, maximum: 1200, description: Resolution of the PNGs.}
      polbooks:
        description: Figure 1.
        type: object
        additionalProperties: false
        properties:
          clusters: {type: integer, minimum: 2, maximum: 20}
      worked_example:
        description: Figure 2. A seeded search finds a graph with this z1, to two decimals.
        type: object
        additionalProperties: false
        properties:
          n: &vertices {type: integer, minimum: 3, maximum: 5000}
          m: &some {type: integer, minimum: 1}
          z1: {type: number}
          samples: *some
      envelopes:
        description: Figure 3.
        type: object
        additionalProperties: false
        properties:
          n: *vertices
          bandwidth: *some
          blocks: &counts {type: array, items: *some, minItems: 2, description: Sizes of blocks.}
          m_in: *some
          m_out: {type: integer, minimum: 0}
      power:
        description: Figures 4 and 11. The bandwidth is relative_bandwidth × n, rounded down.
        type: object
        additionalProperties: false
        properties:
          n: *vertices
          m: *some
          relative_bandwidth: {type: number, exclusiveMinimum: 0, exclusiveMaximum: 1}
          epsilon: &ratio {type: number, minimum: 0}
          vertex_counts: {type: array, items: *vertices, minItems: 2}
          mean_degrees: {<<: *counts, description: Values of 2M/N.}
          epsilon_steps: &steps {type: integer, minimum: 2}
      simulated_power:
        description: Figure 11's samples for each cell, and its coarser grid.
        type: object
        additionalProperties: false
        properties: {samples: *some, bandwidth_step: *some, epsilon_steps: *steps}
      mean_matrices:
        description: Figure 5.
        type: object
        additionalProperties: false
        properties: {n: *vertices, m: *some, samples: *some}
      two_nulls:
        description: Figure 9, with a curve for each value of M3/(cM).
        type: object
        additionalProperties: false
        properties:
          n: *vertices
          m: *some
          wedge_ratios: {type: array, items: *ratio, minItems: 1, maxItems: 8}

  estimate_calibration:
    type: object
    additionalProperties: false
    properties:
      graphs: {<<: *count, description: Graphs for each trial. Slow trials take a share of them.}
      chunk_size:
        <<: *count
        description: Graphs of each trial in one job. It never changes a result.

  verdict_calibration:
    type: object
    additionalProperties: false
    properties:
      graphs: {<<: *count, description: Graphs of each family in which distance plays no part.}
      power_graphs: {<<: *count, description: Graphs of each family in which it does.}
      resamples: {<<: *count, description: Resamples for each of the former.}
      power_resamples: {<<: *count, description: Resamples for each of the latter.}
      chunk_size:
        <<: *count
        description: Graphs of each family in one job. It never changes a result.

  calibration:
    type: object
    additionalProperties: false
    properties:
      graphs: {<<: *count, description: Graphs for each false-positive rate.}
      power_graphs: {<<: *count, description: Graphs for each other rate.}
      resamples: {<<: *count, description: Resamples for each test of each graph.}
      chunk_size: {<<: *count, description: Graphs in one job. It never changes a result.}
      settings:
        description: Families of graphs. One is uniform unless its keys say otherwise.
        type: object
        minProperties: 1
        additionalProperties:
          type: object
          additionalProperties: false
          required: [n, m]
          properties:
            n: *vertices
            m: *some
            bandwidth: *some
            blocks: {<<: *some, description: The number of equal blocks.}
            epsilon: {<<: *ratio, description: Density outside the envelope over that inside.}
            hub_exponent: {<<: *ratio, description: The k-th hub's weight is k to minus this.}
            decay: {<<: *ratio, description: How much an edge's log-odds fall with each place.}
            multigraph: {type: boolean}
            shuffle: {type: boolean, description: Number the vertices at random.}
            attribute_values:
              type: integer
              minimum: 2
              description: Order by an attribute with this many values, unrelated to the edges.
            weight_spread: {<<: *ratio, description: The standard deviation of the log-weights.}
            weight_decay: {<<: *ratio, description: How much a log-weight falls with each place.}
            tests:
              description: The tests to run, by default all that suit the family.
              type: array
              minItems: 1
              items:
                enum: [er, er_exact, random_order, degree, orgm_given, reordered_er,
                       reordered_degree, orgm, orgm_calibrated, blocks]
