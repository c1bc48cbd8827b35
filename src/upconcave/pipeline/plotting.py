"""The job that draws one row's points, and its witness."""

import string
from contextlib import suppress
from pathlib import Path

from PIL import Image

from upconcave.report.lettering import text_width
from upconcave.report.panels import row_panel
from upconcave.report.printing import save
from upconcave.report.witness_figures import row_witnesses, witnessed
from upconcave.results.records import from_json
from upconcave.results.row_folder import TABLES, RowRecord, RowResult

# The jobs are forks of a process that has imported this file, so what each would set up on first
# use is set up here, once: the PNG writer, the letters, and the readers of a row's files.
Image.preinit()
text_width(string.ascii_letters + string.digits + string.punctuation, 1)
_KINDS: list[type] = [RowRecord, *(kind for kind, _ in TABLES.values())]
for _kind in _KINDS:
    with suppress(ValueError):
        from_json(_kind, "null")


def run(text: str, output: Path) -> None:
    row = RowResult(output.parent)
    save(row_panel(row), output, row.smoke)
    save(row_witnesses(row), output.with_name("witness.png"), row.smoke and bool(witnessed(row)))
