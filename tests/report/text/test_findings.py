"""findings.md: what it says of a run, and that users' text stays text in it."""

import re
from dataclasses import replace

from made_up import LABEL
from projects import CHECKOUT
from published import published

from upconcave.report.text.findings import write_findings

ESCAPED = r"a\_b % \& \# \<i\>\$x\</i\> \*y\* \[a\](b) \| \`z\` \</script\> '\\ {{ row }} Ж"


def findings(results):
    write_findings(results, results.folder)
    return (results.folder / "findings.md").read_text("utf-8")


def test_failures_and_missed_wrong_claims_are_named(results):
    text = findings(results)
    assert "`my-row` gets exceeds (rate, ratio not tested)." in text
    assert "The checks miss `control-block-32`." in text


def test_a_cause_stays_text(results):
    run = published(results.outline)
    for name in run.outline.sections["skeletons-by-dimension"]:
        row = run.rows[name]
        row.cells = [
            replace(c, cause=LABEL, rate=replace(c.rate, verdict="exceeds")) for c in row.cells
        ]
    text = findings(run)
    assert ESCAPED in text
    assert "<i>" not in text
    assert "\\[0" not in text


def test_the_librarys_defaults_get_their_verdicts(results):
    run = published(results.outline)
    row = run.rows["extra-adagrad"]
    (cell,) = row.cells
    failed = replace(cell.rate, verdict="exceeds", rate_verdict="exceeds")
    row.cells = [replace(cell, rate=failed)]
    assert re.search(r"^`exceeds` for .*`extra-adagrad` \(rate\)", findings(run), re.MULTILINE)


def test_every_heading_that_the_docs_link_to_is_there(results):
    pages = [CHECKOUT / "README.md", *CHECKOUT.glob("docs/*.md")]
    links = {a for p in pages for a in re.findall(r"findings\.md#([\w-]+)", p.read_text("utf-8"))}
    headings = re.findall(r"^## (.*)", findings(published(results.outline)), re.MULTILINE)
    assert links
    assert links <= {heading.lower().replace(" ", "-") for heading in headings}
