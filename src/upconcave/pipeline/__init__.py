"""The plan of a run and its jobs. The only folder that knows Snakemake."""
