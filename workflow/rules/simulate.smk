wildcard_constraints:
    row="[A-Za-z0-9_-]+",
    key="[0-9a-f]{16}",


rule simulate:
    """Play the games of one cell, or of one share of it."""
    output:
        f"{RUN.folder}/{{row}}/games/{{key}}.npz",
    log:
        f"{RUN.folder}/{{row}}/logs/simulate-{{key}}.log",
    conda:
        "../../environment.yml"
    resources:
        mem_mb=lambda w, attempt: RUN.job_in(w.row, f"games/{w.key}.npz").megabytes(attempt),
        runtime=lambda w, attempt: RUN.job_in(w.row, f"games/{w.key}.npz").minutes(attempt),
    params:
        task=lambda w: RUN.job_in(w.row, f"games/{w.key}.npz").task,
    shell:
        "printf %s {params.task:q} | upconcave job simulate {output:q} {log:q}"


rule trap:
    """Search the traps for the least share of the optimum that they leave one stack."""
    output:
        f"{RUN.folder}/traps/{{key}}.json",
    log:
        f"{RUN.folder}/traps/logs/{{key}}.log",
    conda:
        "../../environment.yml"
    resources:
        mem_mb=lambda w, attempt: RUN.job_in("traps", f"{w.key}.json").megabytes(attempt),
        runtime=lambda w, attempt: RUN.job_in("traps", f"{w.key}.json").minutes(attempt),
    params:
        task=lambda w: RUN.job_in("traps", f"{w.key}.json").task,
    shell:
        "printf %s {params.task:q} | upconcave job trap {output:q} {log:q}"


rule lemma:
    """Find the best α of one linearization, or of the built-in ones across their parameters."""
    output:
        f"{RUN.folder}/lemmas/{{key}}.{{suffix}}",
    log:
        f"{RUN.folder}/lemmas/logs/{{key}}-{{suffix}}.log",
    wildcard_constraints:
        suffix="json|csv",
    conda:
        "../../environment.yml"
    resources:
        mem_mb=lambda w, attempt: RUN.job_in("lemmas", f"{w.key}.{w.suffix}").megabytes(attempt),
        runtime=lambda w, attempt: RUN.job_in("lemmas", f"{w.key}.{w.suffix}").minutes(attempt),
    params:
        task=lambda w: RUN.job_in("lemmas", f"{w.key}.{w.suffix}").task,
    shell:
        "printf %s {params.task:q} | upconcave job lemma {output:q} {log:q}"


rule ratio:
    """Measure the achieved share of the optimum on one family of problems, or one data file."""
    output:
        f"{RUN.folder}/{{row}}/{{key}}.csv",
    log:
        f"{RUN.folder}/{{row}}/logs/ratio-{{key}}.log",
    wildcard_constraints:
        row="ratio-[a-z0-9-]+",
    conda:
        "../../environment.yml"
    resources:
        mem_mb=lambda w, attempt: RUN.job(RUN.ratio_file[w.row]).megabytes(attempt),
        runtime=lambda w, attempt: RUN.job(RUN.ratio_file[w.row]).minutes(attempt),
    params:
        task=lambda w: RUN.job(RUN.ratio_file[w.row]).task,
    shell:
        "printf %s {params.task:q} | upconcave job ratio {output:q} {log:q}"
