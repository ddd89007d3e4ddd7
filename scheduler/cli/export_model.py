"""`shaftplan export-model`: an exact MILP, for any solver."""

import argparse
from pathlib import Path

from scheduler.cli.inputs import problem_from
from scheduler.cli.options import Subparsers, add_command, add_problem_flags
from scheduler.cli.output import progress_line, replacing, tell
from scheduler.domain import InputError


def register(subparsers: Subparsers) -> None:
    parser = add_command(
        subparsers,
        "export-model",
        "Write the problem as an exact MILP, for any solver. Its optimum is the least total penalty.",
        "shaftplan export-model orders.csv --start 2024-08-01 --out model.mps",
    )
    parser.add_argument("--out", metavar="FILE", type=Path, required=True, help="its name ends in .mps or .lp")
    parser.add_argument(
        "--model",
        choices=("auto", "pooled", "per-shaft"),
        default="auto",
        help="pooled counts shafts, and per-shaft names them and is far larger (default: auto, which is pooled)",
    )
    add_problem_flags(parser)
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> None:
    from scheduler.solver import export_model

    if args.out.suffix.lower() not in (".mps", ".lp"):
        raise InputError(f"--out: the name must end in .mps or .lp, not {args.out.name}.")
    problem = problem_from(args)
    model = "pooled" if args.model == "auto" else args.model
    with replacing([args.out], args) as (draft,), progress_line() as show:
        show(f"Building the {model} model")
        export_model(problem, draft, model=model)
    tell(f"Wrote the {model} model to {args.out}.")
