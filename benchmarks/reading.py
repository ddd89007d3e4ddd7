"""Times the reading of order books, and the refusal of files that are past a limit.

python -m benchmarks.reading

Each file is read in a fresh process. Memory is the peak of that process and its workbook reader together, sampled
every few milliseconds; the row for an empty book shows what Python itself takes.
"""

import argparse
import csv
import io
import random
import subprocess
import sys
import time
import zipfile
from collections.abc import Callable, Sequence
from contextlib import suppress
from datetime import date, timedelta
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

import psutil
import xlsxwriter

from scheduler.intake.limits import MEGABYTE

SMALL, LARGE = 2_000, 20_000
MOST_TIMES_AS_LONG = 12
MOST_SECONDS_TO_REFUSE = 2
READ = """
import sys, time
from scheduler.intake import read_orders
with open(sys.argv[1], "rb") as file:
    data = file.read()
began = time.perf_counter()
reading = read_orders(data)
print(time.perf_counter() - began, len(reading.records) if reading.is_complete else -1)
"""
ROOT = Path(__file__).parent.parent

Line = tuple[str, int, float, date, str]


class Measure(NamedTuple):
    seconds: float
    orders: int  # -1 for a refusal
    megabytes: float


def lines(count: int) -> list[Line]:
    draw = random.Random(count).randrange
    first = date(2025, 1, 1)
    return [
        (f"SO-{n:06}", draw(1, 9_000), draw(10**7) / 100, first + timedelta(draw(700)), f"Müller {draw(300)}")
        for n in range(count)
    ]


def clean_csv(count: int) -> bytes:
    text = io.StringIO()
    csv.writer(text).writerows([("order_id", "quantity", "revenue", "due_date", "customer"), *lines(count)])
    return text.getvalue().encode()


def erp_text(count: int) -> bytes:
    """Windows-1252, semicolons, decimal commas, day-first dates with times, a title, and twenty columns not needed."""
    european = str.maketrans(",.", ".,")
    extra = ";".join(f"Field {letter}" for letter in "ABCDEFGHIJKLMNOPQRST")
    rows = (
        f"{order};{f'{quantity:,};{amount:,.2f}'.translate(european)} €;{due:%d/%m/%Y} 16:00;{customer};{extra}"
        for order, quantity, amount, due, customer in lines(count)
    )
    header = f"Sales Document;Order Quantity;Net Value;Delivery Date;Sold-to party;{extra}"
    return "\r\n".join(["Open orders", header, *rows]).encode("cp1252")


def workbook(count: int, far_cell: str = "") -> bytes:
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"default_date_format": "yyyy-mm-dd"}) as book:
        sheet = book.add_worksheet()
        for number, row in enumerate([("Order", "Qty", "Amount", "Due date", "Customer"), *lines(count)]):
            sheet.write_row(number, 0, row)
        if far_cell:
            sheet.write(far_cell, "x")
    return file.getvalue()


def swollen_workbook() -> bytes:
    file = io.BytesIO(workbook(1))
    with zipfile.ZipFile(file, "a", zipfile.ZIP_DEFLATED, compresslevel=1) as book, book.open("big.xml", "w") as part:
        for _ in range(500):
            part.write(bytes(MEGABYTE))
    return file.getvalue()


KINDS: dict[str, Callable[[int], bytes]] = {"Clean CSV": clean_csv, "ERP text": erp_text, "Workbook": workbook}
PAST_A_LIMIT: dict[str, Callable[[], bytes]] = {
    "21 MB of text": lambda: b"x" * (21 * MEGABYTE),
    "20,001 orders, ERP text": lambda: erp_text(LARGE + 1),
    "20,001 orders, workbook": lambda: workbook(LARGE + 1),
    "29,000 orders, workbook": lambda: workbook(29_000),
    "400,000 orders, CSV": lambda: clean_csv(400_000),
    "20 MB of blank lines": lambda: b"\n" * (20 * MEGABYTE),
    "20 MB of commas in one line": lambda: b"," * (20 * MEGABYTE),
    "Workbook that unpacks to 500 MB": swollen_workbook,
    "Workbook with a value in its last cell": lambda: workbook(5, "XFD1048576"),
}


def measure(data: bytes, repeats: int) -> Measure:
    """The quickest of `repeats` readings."""
    with TemporaryDirectory() as folder:
        path = Path(folder) / "book"
        path.write_bytes(data)
        return min(read_once(path) for _ in range(repeats))


def read_once(path: Path) -> Measure:
    peak = 0
    with psutil.Popen([sys.executable, "-c", READ, str(path)], cwd=ROOT, stdout=subprocess.PIPE) as process:
        while process.poll() is None:
            with suppress(psutil.Error):
                peak = max(peak, sum(each.memory_info().rss for each in (process, *process.children())))
            time.sleep(0.005)
        seconds, orders = process.stdout.read().split()
    return Measure(float(seconds), int(orders), peak / MEGABYTE)


def show(*cells: object) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def main(argv: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--repeats", type=int, default=3, help="readings of each file (default: 3)")
    repeats = parser.parse_args(argv).repeats
    met = []
    show("File", f"{SMALL:,} orders", f"{LARGE:,} orders", f"Ratio (at most {MOST_TIMES_AS_LONG})", "Memory")
    show(*["---"] * 5)
    for name, make in KINDS.items():
        small, large = (measure(make(count), repeats) for count in (SMALL, LARGE))
        if (small.orders, large.orders) != (SMALL, LARGE):
            raise SystemExit(f"{name} was not read in full.")
        ratio = large.seconds / small.seconds
        met.append(ratio <= MOST_TIMES_AS_LONG)
        show(name, f"{small.seconds:.3f} s", f"{large.seconds:.3f} s", f"{ratio:.1f}", f"{large.megabytes:.0f} MB")
    show("Empty book", "", "", "", f"{measure(clean_csv(0), 1).megabytes:.0f} MB")
    print()
    show("Past a limit", f"Refused in (at most {MOST_SECONDS_TO_REFUSE} s)", "Memory")
    show(*["---"] * 3)
    for name, make_too_large in PAST_A_LIMIT.items():
        refusal = measure(make_too_large(), repeats)
        if refusal.orders >= 0:
            raise SystemExit(f"{name} was not refused.")
        met.append(refusal.seconds <= MOST_SECONDS_TO_REFUSE)
        show(name, f"{refusal.seconds:.2f} s", f"{refusal.megabytes:.0f} MB")
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
