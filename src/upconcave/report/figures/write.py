"""Draw each figure that the outline lists."""

from itertools import groupby
from pathlib import Path

from matplotlib.figure import Figure

from upconcave.report import style
from upconcave.report.figures.canvas import save, stamp_smoke_run
from upconcave.report.figures.comparison import comparison_figure
from upconcave.report.figures.composition import composition_figure
from upconcave.report.figures.forest import forests
from upconcave.report.figures.headline import headline_figure
from upconcave.report.figures.lemmas import lemma_figure
from upconcave.report.figures.method import method_figure
from upconcave.report.figures.rates import panel_sheet
from upconcave.report.figures.ratios import ratio_figure
from upconcave.report.figures.segments import segments_figure
from upconcave.report.figures.witnesses import witness_sheet
from upconcave.report.outline import Picture
from upconcave.report.run_results import Results


def write_figures(results: Results, folder: Path) -> None:
    """A figure that is listed in two formats is made once."""
    pictures = results.outline.figures
    with style.applied():
        for picture, names in groupby(pictures, key=pictures.__getitem__):
            figure = _figure(picture, results)
            if results.smoke:
                stamp_smoke_run(figure)
            for name in names:
                save(figure, folder / "figures" / name)
                print(f"drew {folder / 'figures' / name}", flush=True)


def _figure(picture: Picture, results: Results) -> Figure:
    subjects = picture.subjects
    match picture.kind:
        case "forest":
            sections = {section: results.section(section) for section in subjects}
            return forests(sections, results.outline.tolerance)
        case "headline":
            sections = {section: results.section(section) for section in subjects}
            return headline_figure(sections, results.outline.tolerance)
        case "composition":
            return composition_figure()
        case "panels":
            return panel_sheet([results.rows[row] for row in subjects])
        case "witnesses":
            return witness_sheet([results.rows[row] for row in subjects])
        case "comparison":
            return comparison_figure(results, subjects[0])
        case "segments":
            return segments_figure([cell for cell in results.cells(subjects) if cell.grid])
        case "lemmas":
            return lemma_figure(results.lemmas)
        case "method":
            return method_figure(results.rows[subjects[0]])
        case "ratios":
            return ratio_figure(results.ratios)
    raise ValueError(f"no figure is of the kind {picture.kind!r}")
