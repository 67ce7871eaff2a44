"""summary.csv, and series.csv with every date's errors."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from kepler.constants import Array

from ...core.dates import format_dates
from ...core.files import FileSet
from ...measuring.compare import SeriesSink
from ...measuring.metrics import BODY_METRICS, PAIR_METRICS
from ...measuring.report import Report
from ..files.csv_lines import csv_line

# A comment would trip up other programs, so the header is what marks these files as ours.
SUMMARY_HEADER = "model,body,metric,max,rms,median,p95,worst_date"
_METRICS = (*BODY_METRICS, *PAIR_METRICS)
SERIES_HEADER = ",".join(("model", "body", "date", "jd_tdb", *_METRICS))
ROWS_AT_ONCE = 20_000


def summary_csv(report: Report) -> str:
    """A row for each model, body or pair, and metric."""
    lines = [
        # The date stays out of `csv_line`, which would guard a negative year as a formula.
        f"{csv_line([model.name, subject, metric, s.max, s.rms, s.median, s.p95])},{s.worst_date}"
        for model in report.models
        for subject, metrics in model.summaries().items()
        for metric, s in metrics.items()
    ]
    return "\n".join([SUMMARY_HEADER, *lines, ""])


@contextmanager
def series_writer(files: FileSet, path: Path) -> Iterator[SeriesSink]:
    """A sink that writes signed errors as they are measured, so that none need be kept."""
    with files.open(path, SERIES_HEADER) as file:
        file.write(f"{SERIES_HEADER}\n".encode())

        def write(model: str, subject: str, jd: Array, errors: dict[str, Array]) -> None:
            # One %-format for all of this subject's lines is several times faster than `csv`.
            metrics = [metric for metric in _METRICS if metric in errors]
            cells = ",".join("%.12g" if metric in errors else "" for metric in _METRICS)
            line = csv_line([model, subject]).replace("%", "%%") + f",%s,%r,{cells}\n"
            for start in range(0, len(jd), ROWS_AT_ONCE):
                part = slice(start, start + ROWS_AT_ONCE)
                columns = (
                    values[part].tolist() for values in (jd, *map(errors.__getitem__, metrics))
                )
                rows = zip(format_dates(jd[part]), *columns, strict=True)
                file.write("".join(line % row for row in rows).encode())

        yield write
