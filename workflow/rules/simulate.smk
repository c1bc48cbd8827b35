# Each of these files is named after a hash of its task, so it is fresh if it exists.
GAMES = "results/{preset}/{row}/games/{key}.npz"
TRAPS = "results/{preset}/traps/{key}.json"
LEMMAS = "results/{preset}/lemmas/{key}.{suffix}"
RATIOS = "results/{preset}/{row}/{key}.csv"


wildcard_constraints:
    preset=SESSION.preset,
    row="[A-Za-z0-9_-]+",
    key="[0-9a-f]{16}",


rule simulate:
    """Play the games of one cell, or of one share of it."""
    output:
        GAMES,
    log:
        "results/{preset}/{row}/logs/simulate-{key}.log",
    priority: lambda w: SESSION.job(GAMES, w).priority
    conda:
        SESSION.environment
    resources:
        mem_mb=lambda w, attempt: SESSION.job(GAMES, w).megabytes(attempt),
        runtime=lambda w, attempt: SESSION.job(GAMES, w).minutes(attempt),
    params:
        task=lambda w: SESSION.job(GAMES, w).task,
    shell:
        command("simulate {output:q} {log:q}")


rule trap:
    """Search the traps for the least share of the optimum that they leave one stack."""
    output:
        TRAPS,
    log:
        "results/{preset}/traps/logs/{key}.log",
    priority: lambda w: SESSION.job(TRAPS, w).priority
    conda:
        SESSION.environment
    resources:
        mem_mb=lambda w, attempt: SESSION.job(TRAPS, w).megabytes(attempt),
        runtime=lambda w, attempt: SESSION.job(TRAPS, w).minutes(attempt),
    params:
        task=lambda w: SESSION.job(TRAPS, w).task,
    shell:
        command("trap {output:q} {log:q}")


rule lemma:
    """Find the best α of one linearization, or of the built-in ones across their parameters."""
    output:
        LEMMAS,
    log:
        "results/{preset}/lemmas/logs/{key}-{suffix}.log",
    wildcard_constraints:
        suffix="json|csv",
    priority: lambda w: SESSION.job(LEMMAS, w).priority
    conda:
        SESSION.environment
    resources:
        mem_mb=lambda w, attempt: SESSION.job(LEMMAS, w).megabytes(attempt),
        runtime=lambda w, attempt: SESSION.job(LEMMAS, w).minutes(attempt),
    params:
        task=lambda w: SESSION.job(LEMMAS, w).task,
    shell:
        command("lemma {output:q} {log:q}")


rule ratio:
    """Measure the achieved share of the optimum on one family of problems, or one data file."""
    output:
        RATIOS,
    log:
        "results/{preset}/{row}/logs/ratio-{key}.log",
    wildcard_constraints:
        row="ratio-[a-z0-9-]+",
    priority: lambda w: SESSION.job(RATIOS, w).priority
    conda:
        SESSION.environment
    resources:
        mem_mb=lambda w, attempt: SESSION.job(RATIOS, w).megabytes(attempt),
        runtime=lambda w, attempt: SESSION.job(RATIOS, w).minutes(attempt),
    params:
        task=lambda w: SESSION.job(RATIOS, w).task,
    shell:
        command("ratio {output:q} {log:q}")
