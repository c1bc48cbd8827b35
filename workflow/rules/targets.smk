rule pdf:
    """Compile every table and figure into one document. Optional: it needs pdflatex."""
    input:
        RUN.tables,
        RUN.figures,
        # It has no receipt, and takes seconds, so it is compiled whenever it is asked for.
        lambda w: SESSION.force(f"{RUN.folder}/pdf/main.pdf"),
        main=RUN.main_tex,
    output:
        f"{RUN.folder}/pdf/main.pdf",
    log:
        f"{RUN.folder}/logs/pdf.log",
    localrule: True
    conda:
        SESSION.environment
    shell:
        "for pass in 1 2; do"
        ' TEXINPUTS="$(dirname {input.main:q}):" pdflatex -interaction=nonstopmode -halt-on-error'
        ' -output-directory="$(dirname {output:q})" {input.main:q} > {log:q}; done'


for row_id in RUN.known_ids:

    rule:
        name:
            row_id
        input:
            **RUN.target_files(row_id),
        log:
            f"{RUN.folder}/{row_id}/logs/verdict.log",
        localrule: True
        conda:
            SESSION.environment
        params:
            task="null",
        shell:
            command("announce {input.result:q} {log:q}")
