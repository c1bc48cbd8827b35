localrules:
    plot,
    data,
    tables,
    figures,
    page,
    findings,
    provenance,


rule plot:
    """Draw one row's log-log panel, and its witness."""
    input:
        **RUN.row_files("{row}"),
    output:
        **RUN.pictures("{row}"),
    log:
        f"{RUN.folder}/{{row}}/logs/plot.log",
    conda:
        "../../environment.yml"
    resources:
        mem_mb=300,
        runtime=5,
    params:
        task=lambda w: RUN.row_figure_task(),
    shell:
        "printf %s {params.task:q} | upconcave job plot {output.figure:q} {log:q}"


rule data:
    input:
        RUN.results,
    output:
        [report(file, category="Data") for file in RUN.data],
    log:
        f"{RUN.folder}/logs/data.log",
    conda:
        "../../environment.yml"
    resources:
        mem_mb=500,
        runtime=10,
    params:
        task=lambda w: RUN.render_task("data_files"),
    shell:
        "printf %s {params.task:q} | upconcave job render . {log:q}"


use rule data as tables with:
    output:
        [report(file, category="Tables") for file in RUN.tables],
        f"{RUN.artifacts}/main.tex",
    log:
        f"{RUN.folder}/logs/tables.log",
    params:
        task=lambda w: RUN.render_task("tables"),


use rule data as figures with:
    output:
        [report(file, category="Figures") for file in RUN.figures],
    log:
        f"{RUN.folder}/logs/figures.log",
    params:
        task=lambda w: RUN.render_task("figures"),


use rule data as page with:
    input:
        RUN.results,
        RUN.row_figures,
        RUN.figures,
    output:
        report(f"{RUN.artifacts}/report.html", category="Report"),
    log:
        f"{RUN.folder}/logs/page.log",
    params:
        task=lambda w: RUN.render_task("page"),


use rule data as findings with:
    output:
        RUN.findings,
    log:
        f"{RUN.folder}/logs/findings.log",
    params:
        task=lambda w: RUN.render_task("findings"),


use rule data as provenance with:
    output:
        f"{RUN.artifacts}/provenance.json",
    log:
        f"{RUN.folder}/logs/provenance.log",
    params:
        task=lambda w: RUN.render_task("provenance"),
