# Measure every claimed rate and render the results. `upconcave rows` lists further targets.

from snakemake.utils import min_version

from upconcave.pipeline.warm_start import start_server
from upconcave.pipeline.workflow import check_targets, plan_run

min_version("9.27")

# The package reads and checks config/config.yaml itself, so there is no `configfile:` here.
RUN = plan_run(workflow)


onstart:
    start_server()


rule all:
    input:
        # The rows' own results are not committed: asking for them makes a fresh clone simulate.
        RUN.results,
        RUN.row_figures,
        RUN.data,
        RUN.tables,
        RUN.figures,
        RUN.findings,
        f"{RUN.artifacts}/main.tex",
        f"{RUN.artifacts}/report.html",
        f"{RUN.artifacts}/provenance.json",


include: "workflow/rules/simulate.smk"
include: "workflow/rules/fit.smk"
include: "workflow/rules/render.smk"
include: "workflow/rules/targets.smk"


check_targets(workflow, RUN)
