"""The largest event logs, refusals, and workbooks with a stray far cell or formatted empty ones."""

import io
import tempfile
from pathlib import Path
from statistics import median

import numpy as np
import openpyxl
import pandas as pd

from benchmarks.measure import in_child, report, timed
from wom_core import limits
from wom_core.business.fit.simulated_history import EXAMPLE, simulated_history
from wom_core.business.history.read import read

_STRAY_CELLS = Path(__file__).parents[1] / "tests" / "fixtures" / "exports"


def event_log(rows: int) -> pd.DataFrame:
    """At 200,000 rows, just under 25 MB as CSV."""
    random = np.random.default_rng(0)
    seconds = np.sort(random.integers(0, 700 * 86_400, rows))
    times = pd.Timestamp("2024-01-01") + pd.to_timedelta(seconds, "s")
    return pd.DataFrame(
        {
            "Order id": [f"ORD-{n:09}" for n in range(rows)],
            "Placed": times.strftime("%d/%m/%Y %H:%M:%S"),
            "Delivered at": (times + pd.Timedelta(minutes=40)).strftime("%d/%m/%Y %H:%M:%S"),
            "Status": random.choice(["Delivered", "Cancelled"], rows, p=[0.9, 0.1]),
            "Customer": [f"{n:032x}" for n in random.integers(0, 2**62, rows)],
            "Store": random.choice(["Harbour", "Uptown", "Station"], rows),
            "Price": random.uniform(8, 60, rows).round(2),
            "Distance": random.uniform(0, 9, rows).round(6),
        }
    )


def read_and_count(path: str) -> None:
    """Runs in a process of its own, so that its memory can be measured."""
    seconds, reading = timed(read, Path(path).read_bytes())
    assert reading.history, reading.problem
    print(seconds, reading.history.demand.sum())


def read_or_refuse(path: str) -> None:
    reading = read(Path(path).read_bytes())
    print("read" if reading.history else "refused")


def workbook(formatted_rows: int) -> bytes:
    book, file, table = openpyxl.Workbook(), io.BytesIO(), simulated_history(EXAMPLE, 52, 0)
    for row in [list(table), *table.values.tolist()]:
        book.active.append(row)
    for number in range(1, formatted_rows):
        book.active.cell(number, 16_384).number_format = "0.0"
    book.save(file)
    return file.getvalue()


def refusals(rows: int) -> None:
    """Each against a good file with the same columns and bytes, by the quickest of three tries."""

    def seconds(data: bytes) -> float:
        return min(timed(read, data)[0] for _ in range(3))

    def compare(what: str, faulty: pd.DataFrame, good_seconds: float) -> None:
        data = faulty.to_csv(index=False).encode()
        assert read(data).history is None, what
        ratio = seconds(data) / good_seconds
        report(f"Refusing {what}, over reading a good file", ratio, "x", most=2)

    log, place = event_log(rows), np.arange(rows)
    good = seconds(log.to_csv(index=False).encode())
    for what, column, rows_changed, cell in (
        ("bad dates", "Placed", place % 19 == 0, place.astype(str)),
        ("an unknown status", "Status", place % 9 == 0, "Gifted"),
        ("times in UTC", "Placed", place >= 0, log.Placed + "Z"),
        ("a far date", "Placed", place == 7, "01/01/2099 09:00:00"),
    ):
        compare(what, log.assign(**{column: log[column].mask(rows_changed, cell)}), good)
    numbered = pd.DataFrame({"period": place + 1, "orders": log.Price.astype(int)})
    sales = log[["Placed", "Price"]].to_csv(index=False).encode()
    good = seconds(sales[: sales.find(b"\n", len(numbered.to_csv(index=False)))])
    compare("too many numbered rows", numbered, good)


def main() -> None:
    times = {}
    with tempfile.TemporaryDirectory() as folder:
        for name, rows in (
            ("tenth.csv", 20_000),
            ("log.csv", limits.MAX_ROWS),
            ("log.xlsx", limits.MAX_ROWS),
        ):
            path, table = Path(folder) / name, event_log(rows)
            (table.to_csv if name.endswith("csv") else table.to_excel)(path, index=False)
            _, peak, output = in_child(
                f"from {__name__} import read_and_count; read_and_count({str(path)!r})"
            )
            times[name], counted = map(float, output.split())
            assert counted > 0.99 * rows
            if rows == limits.MAX_ROWS:
                note = f"{path.stat().st_size / 2**20:.1f} MB in {times[name]:.1f} s"
                report(
                    f"200,000 events as {path.suffix}: peak memory",
                    peak,
                    " MB",
                    most=500,
                    note=note,
                )
    report("Time for ten times the events", times["log.csv"] / times["tenth.csv"], "x", most=12)
    refusals(40_000)
    for path in sorted(_STRAY_CELLS.glob("stray-cell.*")):
        _, peak, output = in_child(
            f"from {__name__} import read_or_refuse; read_or_refuse({str(path)!r})"
        )
        what = f"A stray far cell in {path.suffix}: peak memory"
        report(what, peak, " MB", most=300, note=output.strip())
    plain, formatted = (
        median(timed(read, data)[0] for _ in range(7)) for data in map(workbook, (0, 20_000))
    )
    note = f"{1000 * formatted:.0f} ms against {1000 * plain:.0f} ms"
    report("20,000 formatted empty rows, over the plain sheet", formatted / plain, "x", note=note)
