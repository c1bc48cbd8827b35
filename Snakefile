# Measure every claimed rate and render the results. `upconcave rows` lists further targets.

from snakemake.utils import min_version

from upconcave.pipeline.session import AT_ONCE, Session, command

min_version("9.27")

# The package reads and checks config/config.yaml itself, so there is no `configfile:` here.
SESSION = Session(workflow, config)
RUN = SESSION.run  # None on a cluster's node, which needs only the rules that play and search


onstart:
    SESSION.start()


onsuccess:
    SESSION.finish(succeeded=True)


onerror:
    SESSION.finish(succeeded=False)


rule all:
    input:
        RUN.everything if RUN else [],


include: "workflow/rules/simulate.smk"


if RUN:

    include: "workflow/rules/fit.smk"
    include: "workflow/rules/render.smk"
    include: "workflow/rules/targets.smk"


SESSION.check_targets()
