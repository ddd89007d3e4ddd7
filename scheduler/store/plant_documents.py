"""The state of a running plant as JSON. Its released plan is a document of its own, which is written only once."""

from datetime import date, datetime
from decimal import Decimal

from scheduler.replanning.state import Correction, FinishedOrder, PlantState, Release
from scheduler.store import documents
from scheduler.store.packing import Json, exactly
from scheduler.store.plan_documents import read_result, write_result


def write_plant(plant: PlantState) -> Json:
    return {
        "corrections": [
            {
                "as_of": correction.as_of.isoformat(),
                "progress": documents.write_side_progress(correction.progress),
                "finished_on": documents.write_optional_date(correction.finished_on),
            }
            for correction in plant.corrections
        ],
        "freeze_days": plant.freeze_days,
        "pinned_orders": list(plant.pinned_orders),
    }


def read_plant(document: Json, released: Release | None) -> PlantState:
    return PlantState(
        released=released,
        corrections=tuple(
            Correction(
                as_of=date.fromisoformat(row["as_of"]),
                progress=documents.read_side_progress(row["progress"]),
                finished_on=documents.read_optional_date(row["finished_on"]),
            )
            for row in document["corrections"]
        ),
        freeze_days=document["freeze_days"],
        pinned_orders=tuple(exactly(str, order_id) for order_id in document["pinned_orders"]),
    )


def write_release(release: Release) -> Json:
    return {
        "released_at": release.released_at.isoformat(),
        "result": write_result(release.result),
        "finished": [
            {
                "order": documents.write_order(done.order),
                "completion_date": done.completion_date.isoformat(),
                "planned_date": documents.write_optional_date(done.planned_date),
                "penalty": str(done.penalty),
            }
            for done in release.finished
        ],
    }


def read_release(document: Json) -> Release:
    return Release(
        result=read_result(document["result"]),
        released_at=datetime.fromisoformat(document["released_at"]),
        finished=tuple(
            FinishedOrder(
                order=documents.read_order(row["order"]),
                completion_date=date.fromisoformat(row["completion_date"]),
                planned_date=documents.read_optional_date(row["planned_date"]),
                penalty=Decimal(row["penalty"]),
            )
            for row in document["finished"]
        ),
    )
