# snakemake -c8 --configfile examples/follow_ups/config.yaml
# The claims of two later papers, from second-hand descriptions.
plugins: [examples/follow_ups/four_ninths.py]
claims: [examples/follow_ups/follow_ups.csv]
rows: ["follow-*"]
