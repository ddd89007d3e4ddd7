"""`shaftplan read`: an order book as it came, printed as a clean file."""

import argparse

from scheduler.cli.options import Subparsers, add_command, input_file
from scheduler.cli.output import print_csv
from scheduler.cli.reading import add_reading_flags, orders_from
from scheduler.reports.csv_files import orders_csv


def register(subparsers: Subparsers) -> None:
    parser = add_command(
        subparsers,
        "read",
        "Print an order book as a clean CSV file. It shows how the other commands understand the file; "
        "what was skipped, and why, goes to standard error.",
        "shaftplan read export.xlsx --sheet Orders > orders.csv",
    )
    parser.add_argument("orders", metavar="ORDERS", type=input_file, help="the order book: CSV, text, Excel or ODS")
    add_reading_flags(parser)
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> None:
    print_csv(orders_csv(orders_from(args)))
