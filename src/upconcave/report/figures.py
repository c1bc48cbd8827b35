"""Draw each figure that the workflow lists."""

from pathlib import Path

from upconcave.report.comparison_figure import draw_comparison
from upconcave.report.forest import draw_forests
from upconcave.report.lemma_figure import draw_lemmas
from upconcave.report.method_figure import draw_method
from upconcave.report.panels import draw_panels
from upconcave.report.ratio_figure import draw_ratios
from upconcave.report.run_results import Results
from upconcave.report.segments_figure import draw_segments
from upconcave.report.witness_figures import draw_witness_sheet


def write_figures(results: Results, folder: Path) -> None:
    smoke = results.smoke
    for name, figure in results.outline.figures.items():
        path, subjects = folder / "figures" / name, figure.subjects
        match figure.kind:
            case "forest":
                sections = {section: results.section(section) for section in subjects}
                draw_forests(sections, results.outline.tolerance, smoke, path)
            case "panels":
                draw_panels([results.rows[row] for row in subjects], path)
            case "witnesses":
                draw_witness_sheet([results.rows[row] for row in subjects], path)
            case "segments":
                draw_segments([cell for cell in results.cells(subjects) if cell.sweep], smoke, path)
            case "lemmas":
                draw_lemmas(results.lemmas, smoke, path)
            case "method":
                draw_method(results.rows[subjects[0]], path)
            case "ratios":
                draw_ratios(results.ratios, smoke, path)
            case "comparison":
                draw_comparison(results, subjects[0], path)
        print(f"drew {path}", flush=True)
