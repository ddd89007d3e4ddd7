"""The state of a running plant as JSON. Its released plan is a document of its own, which is written only once."""

from datetime import date, datetime
from decimal import Decimal

from scheduler.domain import Decision, Order
from scheduler.replanning.state import Correction, FinishedOrder, Line, PlantState, Release
from scheduler.store import documents
from scheduler.store.declared import read_declared, write_declared
from scheduler.store.packing import Json, exactly
from scheduler.store.plan_documents import read_result, write_result
from scheduler.store.task_documents import read_tasks, write_tasks


def write_plant(plant: PlantState) -> Json:
    return {
        "corrections": [
            {
                "as_of": correction.as_of.isoformat(),
                "progress": documents.write_side_progress(correction.progress),
                "finished_on": documents.write_optional_date(correction.finished_on),
                "one_shaft_day": correction.one_shaft_day,
            }
            for correction in plant.corrections
        ],
        "freeze_days": plant.freeze_days,
        "pinned_orders": list(plant.pinned_orders),
        "decisions": [
            {
                "kind": each.kind,
                "order_id": each.order_id,
                "day": each.day.isoformat(),
                "tasks": write_tasks(each.tasks),
            }
            for each in plant.decisions
        ],
        "lines": [write_line(line) for line in plant.lines],
    }


def read_plant(document: Json, released: Release | None) -> PlantState:
    return PlantState(
        released=released,
        corrections=tuple(
            Correction(
                as_of=date.fromisoformat(row["as_of"]),
                progress=documents.read_side_progress(row["progress"]),
                finished_on=documents.read_optional_date(row["finished_on"]),
                one_shaft_day=exactly(bool, row.get("one_shaft_day", False)),
            )
            for row in document["corrections"]
        ),
        freeze_days=document["freeze_days"],
        pinned_orders=tuple(exactly(str, order_id) for order_id in document["pinned_orders"]),
        decisions=tuple(_read_decision(row) for row in document.get("decisions", [])),
        lines=tuple(read_line(row) for row in document.get("lines", [])),
    )


def write_line(line: Line) -> Json:
    return vars(line) | {
        "delivered_by": documents.write_optional_date(line.delivered_by),
        "departed": line.departed and write_declared(line.departed),
        "open_revenue": None if line.open_revenue is None else str(line.open_revenue),
    }


def read_line(row: Json) -> Line:
    return Line(
        order_id=exactly(str, row["order_id"]),
        order_number=exactly(str, row["order_number"]),
        line_number=exactly(str, row["line_number"]),
        open_quantity=None if row["open_quantity"] is None else exactly(int, row["open_quantity"]),
        export_delivered=None if row["export_delivered"] is None else exactly(int, row["export_delivered"]),
        delivered=exactly(int, row["delivered"]),
        delivered_by=documents.read_optional_date(row["delivered_by"]),
        departed=row["departed"] and read_declared(Order, row["departed"]),
        open_revenue=None if row.get("open_revenue") is None else Decimal(exactly(str, row["open_revenue"])),
    )


def _read_decision(row: Json) -> Decision:
    if row["kind"] not in ("finish_by", "not_before", "pin"):
        raise ValueError(f"{row['kind']!r:.40} is no kind of hand decision")
    return Decision(
        row["kind"], exactly(str, row["order_id"]), date.fromisoformat(row["day"]), read_tasks(row["tasks"])
    )


def write_release(release: Release) -> Json:
    return {
        "released_at": release.released_at.isoformat(),
        "result": write_result(release.result),
        "finished": [write_finished(done) for done in release.finished],
        "note": release.note,
    }


def read_release(document: Json) -> Release:
    return Release(
        result=read_result(document["result"]),
        released_at=datetime.fromisoformat(document["released_at"]),
        finished=tuple(read_finished(row) for row in document["finished"]),
        note=exactly(str, document.get("note", "")),
    )


def write_finished(done: FinishedOrder) -> Json:
    return {
        "order": write_declared(done.order),
        "completion_date": done.completion_date.isoformat(),
        "planned_date": documents.write_optional_date(done.planned_date),
        "penalty": str(done.penalty),
        "shipping_days": done.shipping_days,
    }


def read_finished(row: Json) -> FinishedOrder:
    return FinishedOrder(
        order=read_declared(Order, row["order"]),
        completion_date=date.fromisoformat(row["completion_date"]),
        planned_date=documents.read_optional_date(row["planned_date"]),
        penalty=Decimal(row["penalty"]),
        shipping_days=exactly(int, row.get("shipping_days", 0)),
    )
