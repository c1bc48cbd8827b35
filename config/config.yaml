# Every key is described in config/README.md. Override one with `snakemake --config seed=7`.

preset: paper # or quick (a smoke run), or full (for a cluster)
seed: 0
rows: ["*"] # ids or globs; `upconcave rows` lists the ids

noise: 0.5 # what an oracle adds to a value, and the length of what it adds to a gradient
tolerance: 0.05 # on a slope, for the verdicts
estimator_bound: exact # or rounded: what FOTZO, STB and FOTZO2P tell the learner inside

windows: [] # changes to the preset's horizons and seeds
plugins: [] # Python files with your own algorithms and probes
claims: [] # further claims files, each rendered as a table of its own
data: [] # graphs and ratings for the ratio table
