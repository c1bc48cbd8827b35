localrules:
    fit,
    compare,


rule fit:
    """Find one row's worst adversaries, and judge its claim by every check."""
    input:
        lambda w: RUN.fit(w.row).inputs,
    output:
        **RUN.row_files("{row}"),
    log:
        f"{RUN.folder}/{{row}}/logs/fit.log",
    conda:
        "../../environment.yml"
    resources:
        mem_mb=500,
        runtime=5,
    params:
        task=lambda w: RUN.fit(w.row).task,
    shell:
        "printf %s {params.task:q} | upconcave job fit {output.rates:q} {log:q}"


rule compare:
    """Set the paper's algorithms beside prior work, at one α and one horizon."""
    input:
        RUN.comparison.inputs,
    output:
        **RUN.comparison_files,
    log:
        f"{RUN.folder}/logs/compare.log",
    conda:
        "../../environment.yml"
    resources:
        mem_mb=500,
        runtime=10,
    params:
        task=lambda w: RUN.comparison.task,
    shell:
        "printf %s {params.task:q} | upconcave job compare {output.pairs:q} {log:q}"
