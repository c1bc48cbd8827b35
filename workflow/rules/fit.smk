rule fit:
    """Find one row's worst adversaries, and judge its claim by every check."""
    input:
        lambda w: SESSION.inputs(RUN.fitting(w.row)),
    output:
        **RUN.row_files("{row}"),
        receipt=RUN.receipt("{row}", "fit"),
    log:
        f"{RUN.folder}/{{row}}/logs/fit.log",
    priority: AT_ONCE
    localrule: True
    conda:
        SESSION.environment
    resources:
        mem_mb=500,
        runtime=5,
    params:
        task=lambda w: RUN.fitting(w.row).request,
    shell:
        command("fit {output.rates:q} {log:q}")


rule compare:
    """Set the paper's algorithms beside prior work, at one α and one horizon."""
    input:
        lambda w: SESSION.inputs(RUN.comparing()),
    output:
        **RUN.comparison_files,
        receipt=RUN.receipt("comparison", "compare"),
    log:
        f"{RUN.folder}/logs/compare.log",
    priority: AT_ONCE
    localrule: True
    conda:
        SESSION.environment
    resources:
        mem_mb=500,
        runtime=10,
    params:
        task=lambda w: RUN.comparing().request,
    shell:
        command("compare {output.pairs:q} {log:q}")
