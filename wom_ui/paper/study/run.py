"""A run of the study as a job."""

import zlib

from wom_core.formats.csv_export import as_csv
from wom_core.paper.study import Design, run_study
from wom_core.paper.verdicts import Summary, summarise
from wom_core.progress import Progress, silent, within


def study_with_summary(design: Design, progress: Progress = silent) -> tuple[Summary, bytes]:
    """A run's summary, and its rows as zlib-compressed CSV, which is small enough to keep."""
    study = run_study(design, progress=within(progress, 0, 0.85))
    return summarise(study, design), zlib.compress(as_csv(study), level=1)
