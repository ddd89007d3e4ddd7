"""`shaftplan read`: an order book as it came, printed as a clean file."""

import argparse
from pathlib import Path

from scheduler.cli.options import Subparsers, add_command, input_file
from scheduler.cli.output import print_csv, tell, write_files
from scheduler.cli.reading import add_reading_flags, orders_from
from scheduler.reports.csv_files import orders_csv
from scheduler.wording import count


def register(subparsers: Subparsers) -> None:
    parser = add_command(
        subparsers,
        "read",
        "Print an order book as a clean CSV file. It shows how the other commands understand the file; "
        "what was skipped, and why, goes to standard error.",
        "shaftplan read export.xlsx --sheet Orders --out orders.csv",
    )
    parser.add_argument("orders", metavar="ORDERS", type=input_file, help="the order book: CSV, text, Excel or ODS")
    parser.add_argument(
        "--out", metavar="FILE", type=Path, help="write to this file, marked as UTF-8 so that Excel opens it intact"
    )
    add_reading_flags(parser)
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> None:
    orders = orders_from(args)
    if args.out is None:
        print_csv(orders_csv(orders))
    else:
        write_files({args.out: orders_csv(orders)}, args)
        tell(f"Wrote {count(len(orders), 'order')} to {args.out}.")
