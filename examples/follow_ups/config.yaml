# snakemake -c8 --configfile examples/follow_ups/config.yaml
# The claims of two later papers, from second-hand descriptions.
plugins: [examples/follow_ups/four_ninths.py]
claims: [examples/follow_ups/follow_ups.csv]
rows: ["follow-*"]
windows:
  - {rows: "follow-*", table: dynamic, seeds: 8}
  - {rows: follow-e-dynamic-value, horizons: [20^4, 24^4, 28^4, 32^4, 36^4], seeds: 4}
