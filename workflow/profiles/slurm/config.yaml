# snakemake --profile workflow/profiles/slurm --config preset=full
# Memory and run time come from the rules. See docs/how-to/use-a-cluster.md.
executor: slurm
jobs: 500
local-cores: 4
retries: 2
keep-going: true
rerun-incomplete: true
show-failed-logs: true
latency-wait: 60

# squeue also answers at sites without accounting, where sacct would wait in silence.
slurm-status-command: squeue

# default-resources:
#   slurm_partition: compute
#   slurm_account: my_project
