rule plot:
    """Draw one row's log-log panel, and its witness."""
    input:
        lambda w: SESSION.inputs(RUN.plotting(w.row)),
    output:
        **RUN.pictures("{row}"),
        receipt=RUN.receipt("{row}", "plot"),
    log:
        f"{RUN.folder}/{{row}}/logs/plot.log",
    priority: AT_ONCE
    localrule: True
    conda:
        SESSION.environment
    resources:
        mem_mb=300,
        runtime=5,
    params:
        task=lambda w: RUN.plotting(w.row).request,
    shell:
        command("plot {output.figure:q} {log:q}")


rule data:
    input:
        lambda w: SESSION.inputs(RUN.rendering("data_files")),
    output:
        [report(file, category="Data") for file in RUN.data],
        receipt=RUN.stage_receipt("data_files"),
    log:
        f"{RUN.folder}/logs/data.log",
    localrule: True
    conda:
        SESSION.environment
    resources:
        mem_mb=500,
        runtime=10,
    params:
        task=lambda w: RUN.rendering("data_files").request,
    shell:
        command("render . {log:q}")


use rule data as tables with:
    input:
        lambda w: SESSION.inputs(RUN.rendering("tables")),
    output:
        [report(file, category="Tables") for file in RUN.tables],
        RUN.main_tex,
        receipt=RUN.stage_receipt("tables"),
    log:
        f"{RUN.folder}/logs/tables.log",
    localrule: True
    params:
        task=lambda w: RUN.rendering("tables").request,


use rule data as figures with:
    input:
        lambda w: SESSION.inputs(RUN.rendering("figures")),
    output:
        [report(file, category="Figures") for file in RUN.figures],
        receipt=RUN.stage_receipt("figures"),
    log:
        f"{RUN.folder}/logs/figures.log",
    priority: AT_ONCE
    localrule: True
    params:
        task=lambda w: RUN.rendering("figures").request,


use rule data as page with:
    input:
        lambda w: SESSION.inputs(RUN.rendering("page")),
    output:
        report(RUN.page, category="Report"),
        receipt=RUN.stage_receipt("page"),
    log:
        f"{RUN.folder}/logs/page.log",
    localrule: True
    params:
        task=lambda w: RUN.rendering("page").request,


use rule data as findings with:
    input:
        lambda w: SESSION.inputs(RUN.rendering("findings")),
    output:
        RUN.findings,
        receipt=RUN.stage_receipt("findings"),
    log:
        f"{RUN.folder}/logs/findings.log",
    localrule: True
    params:
        task=lambda w: RUN.rendering("findings").request,


use rule data as provenance with:
    input:
        lambda w: SESSION.inputs(RUN.rendering("provenance")),
    output:
        RUN.stages["provenance"],
        receipt=RUN.stage_receipt("provenance"),
    log:
        f"{RUN.folder}/logs/provenance.log",
    localrule: True
    params:
        task=lambda w: RUN.rendering("provenance").request,
