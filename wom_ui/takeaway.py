"""The Plan page's downloads. Their libraries load only when a button is pressed."""

from wom_core.outcome import Result
from wom_ui import state, tables, unsure, widgets
from wom_ui.wording.origin import caveats


def buttons(result: Result) -> None:
    name, link, uncertainty = state.extra("name"), state.link(), unsure.current()

    caveat = state.parsed_extra("fit", caveats) or ""

    def as_report() -> str:
        from wom_ui.exports.report import report

        return report(result, uncertainty, name, link, caveat)

    def as_workbook() -> bytes:
        from wom_ui.exports.workbook import workbook

        return workbook(result, name, link)

    widgets.download("Report (HTML)", as_report, "report.html")
    widgets.download("Workbook (Excel)", as_workbook, "plan.xlsx")
    widgets.csv_download("Period table (CSV)", lambda: tables.both_firms(result), "periods.csv")
