"""The Calendar page."""

from dataclasses import replace
from datetime import date

import pytest

from scheduler.domain import CalendarDay, InputError, Machine, Outage, Result, Settings, WorkCalendar
from scheduler.ui.calendar import edits
from tests.domain.example import PLAN, PROBLEM
from tests.store.example import PARTS, august


def widget(widgets, label, place=0):
    return [each for each in widgets if each.label == label][place]


def day_button(app, day):
    return app.button(key=f"day-{day}")


def change_days(app, kind, action, first, last=None, shafts=None, name=None):
    app.segmented_control(key="days-kind").set_value(kind).run()
    widget(app.date_input, "First day").set_value(first)
    widget(app.date_input, "Last day").set_value(last)
    if shafts:
        widget(app.number_input, "Shafts that run").set_value(shafts)
    if name:
        widget(app.text_input, "Name").set_value(name)
    widget(app.button, f"{action} these days").click().run()
    assert not app.exception


def add_outage(app, shafts, first, last=None):
    widget(app.multiselect, "Shafts").set_value(shafts)
    widget(app.date_input, "First day", 1).set_value(first)
    widget(app.date_input, "Last day", 1).set_value(last)
    widget(app.button, "Add the outage").click().run()
    assert not app.exception


@pytest.fixture
def app(seed, open_app):
    seed(settings=Settings(august(1)))
    return open_app("Calendar")


@pytest.fixture
def saved(workspace):
    return lambda: workspace.scenario().calendar


def working_days(app):
    return next(int(text.value.strip("*").split()[0]) for text in app.markdown if "working day" in text.value)


def test_a_click_closes_a_day_or_works_it_and_a_second_takes_that_back(app, saved):
    assert working_days(app) == 22
    day_button(app, august(5)).click().run()
    assert working_days(app) == 21
    day_button(app, august(10)).click().run()
    assert saved().days == (CalendarDay(august(5), False), CalendarDay(august(10), True))
    day_button(app, august(5)).click().run()
    day_button(app, august(10)).click().run()
    assert saved() == WorkCalendar()


def test_the_months_turn_across_new_year(app):
    widget(app.selectbox, "Month").set_value(date(2024, 12, 1)).run()
    widget(app.button, "Later").click().run()
    assert working_days(app) == 23
    widget(app.button, "Earlier").click().run()
    assert widget(app.selectbox, "Month").value == date(2024, 12, 1)


def test_a_country_and_its_region_bring_their_holidays_and_can_be_cleared(app, saved):
    widget(app.selectbox, "Public holidays").set_value("CH").run()
    widget(app.selectbox, "Region").set_value("LU").run()
    assert saved().country == "CH-LU"
    assert "Assumption" in day_button(app, august(15)).label
    widget(app.selectbox, "Public holidays").set_value("TW").run()
    assert saved().country == "TW"
    widget(app.selectbox, "Public holidays").set_value("").run()
    assert saved().country is None


def test_the_weekend_follows_the_country_until_it_is_changed(app, saved):
    widget(app.selectbox, "Public holidays").set_value("SA").run()
    assert app.pills[0].value == [4, 5]
    app.pills[0].set_value([]).run()
    assert (saved().weekend, working_days(app)) == (frozenset(), 31)
    app.pills[0].set_value([5, 4]).run()
    assert saved().weekend is None


def test_a_weekend_of_seven_days_is_refused(app, saved):
    app.pills[0].set_value(list(range(7))).run()
    assert "whole week" in app.error[0].value
    assert (saved().weekend, app.pills[0].value) == (None, [5, 6])


def test_a_year_without_known_holidays_is_pointed_out(seed, open_app):
    seed(settings=Settings(date(2200, 1, 1)), calendar=WorkCalendar("TW"))
    assert "known for 2200" in open_app("Calendar").warning[0].value


def test_a_range_is_closed_listed_as_one_and_reset(app, saved):
    change_days(app, "Closed", "Close", date(2024, 9, 6), date(2024, 9, 9), name="Refit")
    assert saved().days == tuple(CalendarDay(date(2024, 9, day), False, name="Refit") for day in (6, 7, 8, 9))
    assert "Refit" in day_button(app, date(2024, 9, 9)).label
    assert list(app.dataframe[0].value["Dates"]) == ["Fri 6 Sep 2024 to Mon 9 Sep 2024"]
    change_days(app, "As usual", "Reset", date(2024, 9, 7), date(2024, 9, 30))
    assert [day.date.day for day in saved().days] == [6]


def test_a_short_range_leaves_its_weekend_off_but_a_short_saturday_is_worked(app, saved):
    change_days(app, "Short", "Shorten", august(9), august(12), shafts=20)
    change_days(app, "Short", "Shorten", august(17), shafts=5)
    assert [saved().shafts(august(day), 50) for day in (9, 10, 11, 12, 13, 17)] == [20, 0, 0, 20, 50, 5]


@pytest.mark.parametrize(
    ("last", "shafts", "cause"),
    [
        (august(2), 10, "lies before the first"),
        (date(2034, 8, 9), 10, "Check the years"),
        (None, 50, "fewer shafts"),
        (None, -5, "at least 1 shaft"),
    ],
)
def test_a_bad_range_is_explained_and_changes_nothing(app, saved, last, shafts, cause):
    change_days(app, "Short", "Shorten", august(9), last, shafts=shafts)
    assert cause in app.error[0].value
    assert (saved().days, widget(app.date_input, "First day").value) == ((), august(9))


def test_only_like_days_in_a_row_are_listed_as_one():
    days = [CalendarDay(august(day), False, name=name) for day, name in ((1, "a"), (2, "a"), (3, "b"), (5, "b"))]
    found = edits.stretches(WorkCalendar(days=days))
    assert [(stretch.first.date.day, stretch.last_date.day) for stretch in found] == [(1, 2), (3, 3), (5, 5)]


def test_outages_are_added_once_and_show_in_the_month(app, workspace):
    add_outage(app, [7, 3], august(5), august(6))
    add_outage(app, [3], august(5), august(6))
    assert workspace.scenario().outages == (Outage(3, august(5), august(6)), Outage(7, august(5), august(6)))
    assert "2 shafts out" in day_button(app, august(6)).label
    assert workspace.scenario().problem().shafts_on(august(6)) == 48


@pytest.mark.parametrize(("shafts", "last", "cause"), [([], None, "Choose the shafts"), ([1], august(2), "before it")])
def test_a_bad_outage_is_explained(app, workspace, shafts, last, cause):
    add_outage(app, shafts, august(5), last)
    assert cause in app.error[0].value
    assert workspace.scenario().outages == ()


def test_an_outage_of_a_shaft_that_the_plant_lacks_is_pointed_out(seed, open_app):
    seed(outages=(Outage(60, august(5), august(5)),))
    assert "shaft 60 changes nothing" in open_app("Calendar").warning[0].value


def test_an_outage_against_a_pin_is_named_at_once(seed, open_app):
    seed(**PARTS | {"plant": replace(PARTS["plant"], freeze_days=0)})
    app = open_app("Calendar")
    assert not app.error
    add_outage(app, [2], august(7))
    assert "004170" in app.error[0].value


def upload(app, label, text, action):
    widget(app.file_uploader, label).set_value(("file.csv", text.encode(), "text/csv")).run()
    return widget(app.button, action)


def test_a_calendar_file_adds_to_the_days_and_wins_on_the_same_date(app, saved):
    day_button(app, august(5)).click().run()
    day_button(app, august(6)).click().run()
    text = "date,working,capacity,name\n2024-08-06,yes,10,Audit\n2024-08-10,yes,,\n"
    upload(app, "Calendar file", text, "Add these days").click().run()
    assert [saved().shafts(august(day), 50) for day in (5, 6, 10)] == [0, 10, 50]
    assert "Audit" in day_button(app, august(6)).label


def test_a_faulty_calendar_file_cannot_be_added(app, saved):
    assert upload(app, "Calendar file", "date,working\n2024-02-31,no\n", "Add these days").disabled
    assert saved().days == ()


def test_an_outages_file_adds_to_the_outages(app, workspace):
    add_outage(app, [9], august(20))
    text = "shaft,first_day,last_day\n3,2024-08-05,2024-08-06\n"
    upload(app, "Outages file", text, "Add these outages").click().run()
    assert workspace.scenario().outages == (Outage(3, august(5), august(6)), Outage(9, august(20), august(20)))


MACHINES = (Machine("Left", 2), Machine("Right", 3))


def test_a_machines_file_sets_the_capacity_and_a_whole_machine_can_be_out(app, workspace):
    confirm = upload(app, "Machines file", "machine,shafts\nLeft,2\nRight,3\n", "Use these machines")
    assert app.dataframe[-1].value.to_dict("list") == {"Machine": ["Left", "Right"], "Shafts": [2, 3]}
    confirm.click().run()
    assert workspace.scenario().settings == Settings(august(1), capacity=5, machines=MACHINES)
    widget(app.multiselect, "Whole machines").set_value(["Right"])
    widget(app.text_input, "Reason").set_value("Service")
    add_outage(app, [1], august(5))
    assert workspace.scenario().outages == tuple(Outage(at, august(5), august(5), "Service") for at in (1, 3, 4, 5))
    table = next(each.value for each in app.dataframe if "reason" in each.value)
    assert table[["shafts", "machine"]].values.tolist() == [["1", "Left"], ["3–5", "All of Right"]]
    text = "machine,first_day,last_day,reason\nLeft,2024-08-20,2024-08-20,Move\n"
    upload(app, "Outages file", text, "Add these outages").click().run()
    assert workspace.scenario().outages[4:] == tuple(Outage(at, august(20), august(20), "Move") for at in (1, 2))


def test_a_whole_machine_stays_out_when_its_shafts_are_numbered_anew():
    outages = [Outage(shaft, august(5), august(6)) for shaft in (1, 3, 4, 5)]
    moved = edits.following_machines(outages, MACHINES, (Machine("Left", 4), Machine("Right", 2)))
    assert [outage.shaft for outage in moved] == [1, 5, 6]


def test_typed_cells_are_taken_as_they_stand():
    assert edits.typed_shafts("3, 5–7,９") == [3, 5, 6, 7, 9]
    assert edits.typed_machines([(" Left ", "2"), ("", ""), ("Right", "3 ")]) == MACHINES


@pytest.mark.parametrize("text", ["-5", "2.5", "0", "", "8-5", "1e3", "99999"])
def test_a_cell_that_is_no_shaft_and_no_count_is_refused(text):
    with pytest.raises(InputError, match="does not name shafts"):
        edits.typed_shafts(text)
    with pytest.raises(InputError, match="Machine Left"):
        edits.typed_machines([("Left", text)])


def test_the_month_shows_due_dates_and_the_load_of_the_kept_plan(seed, open_app, workspace):
    seed(orders=PROBLEM.orders, settings=PROBLEM.settings)
    app = open_app("Calendar")
    assert any("estimated" in text.value for text in app.caption)
    workspace.keep_result(Result(PROBLEM, PLAN))
    app.run()
    assert not any("estimated" in text.value for text in app.caption)
    assert [day_button(app, august(day)).label.strip() for day in (2, 6, 9)] == [
        "**2** *66%*",
        "**6** :orange-badge[1 due] *100%*",
        "**9**",
    ]
    assert "X" in day_button(app, august(6)).help


def test_holidays_that_are_missing_for_a_later_year_of_the_book_are_pointed_out(seed, open_app):
    order = replace(PROBLEM.orders[0], due_date=date(2071, 2, 1))
    seed(orders=(order,), settings=Settings(date(2070, 11, 3)), calendar=WorkCalendar("CN"))
    assert "2070 and 2071" in open_app("Calendar").warning[0].value


def test_a_half_day_is_marked(seed, open_app):
    seed(settings=Settings(date(2024, 10, 1)), calendar=WorkCalendar("TR"))
    assert "Half day" in day_button(open_app("Calendar"), date(2024, 10, 28)).label
