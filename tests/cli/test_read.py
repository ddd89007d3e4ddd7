"""`read`, and the flags that settle how any command reads its files."""

import re
import subprocess
import sys
from pathlib import Path

import pytest

from tests.intake.files import A2, CASES, EXPORTS, SHEET, xlsx

CLEAN = "order_id,quantity,revenue,due_date\n"


@pytest.fixture(autouse=True)
def _in_a_folder_of_its_own(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def write(text, name="book"):
    Path(name).write_bytes(text if isinstance(text, bytes) else text.encode())


def test_an_export_is_printed_clean_and_the_notes_go_to_standard_error(shaftplan):
    write((EXPORTS / "erpnext.csv").read_bytes())
    status, out, err = shaftplan("read book")
    assert (status, out) == (0, (EXPORTS / "expected.csv").read_text(encoding="utf-8"))
    assert 'due_date from "Delivery Date"' in err
    assert "Row 7: A total" in err


def test_a_clean_file_comes_back_as_it_is_in_silence(shaftplan):
    text = CLEAN.replace("\n", ",customer,must_be_on_time\n") + "'=1+1,5,1.234,2025-03-04,光學,yes\n"
    write(text)
    assert shaftplan("read book") == (0, text, "")


@pytest.mark.parametrize(
    ("text", "flag", "row"),
    [
        (CLEAN + "A,1,5,03/04/2025", "--date-format month-first", "A,1,5.00,2025-03-04"),
        ("Order;Qty;Value;Due\nA;1;1.234;2025-03-04", "--number-format decimal-comma", "A,1,1234.00,2025-03-04"),
        ("Order,Qty,Price,Due\nA,3,5,2025-03-04", "--price-times-quantity", "A,3,15.00,2025-03-04"),
        ("Order,Qty,Value,When\nA,1,5,2025-03-04", "--column due_date=When", "A,1,5.00,2025-03-04"),
        (CLEAN + "A,1,5,2025-03-04\nB,x,5,2025-03-04", "--skip-faulty-rows", "A,1,5.00,2025-03-04"),
        ((CLEAN + "华北,1,5,2025-03-04").encode("gbk"), "--encoding gb18030", "华北,1,5.00,2025-03-04"),
        (xlsx({"Old": SHEET, "New": [SHEET[0], A2]}), "--sheet New", "A2,200,900.00,2025-04-20"),
        ("Order,Qty,Due\nA,3,2025-03-04", "--column revenue=none", "A,3,100.00,2025-03-04"),
        (CLEAN + "A,1,5,15/12/69", "--date-format thai", "A,1,5.00,2026-12-15"),
    ],
    ids=["date", "number", "price", "column", "faulty", "encoding", "sheet", "no revenue", "thai"],
)
def test_an_error_names_the_flag_that_settles_it(shaftplan, text, flag, row):
    write(text)
    status, out, err = shaftplan("read book")
    assert (status, out) == (2, "")
    assert re.sub("=.*", "=", flag) in err
    assert shaftplan("read book", flag)[:2] == (0, f"{CLEAN}{row}\n")


def test_out_writes_a_file_that_excel_knows_to_be_utf_8_and_never_over_the_input(shaftplan):
    text = CLEAN.replace("\n", ",customer,max_shafts,part\n") + "A,5,1.00,2025-03-04,光學,2,凸透鏡\n"
    write(text)
    assert shaftplan("read book --out clean/orders.csv")[:2] == (0, "")
    assert Path("clean/orders.csv").read_bytes() == text.encode("utf-8-sig")
    assert "this command reads that file" in shaftplan("read book --out book").err


def test_closed_lines_are_listed_with_the_flag_that_keeps_them(shaftplan):
    write((CASES / "status-shipped.csv").read_bytes())
    status, out, err = shaftplan("read book")
    assert (status, out.count("SO-")) == (0, 1)
    assert all(words in err for words in ('Row 3: "SO-2" is delivered', "--keep-closed"))
    assert shaftplan("read book --keep-closed").out.count("SO-") == 3


def test_a_file_without_headings_or_a_usual_separator(shaftplan):
    write("A!1!5!2025-03-04")
    assert "--separator" in shaftplan("read book").err
    columns = "--column order_id=A --column quantity=B --column revenue=C --column due-date=D"
    assert shaftplan("read book --separator ! --header-row 0", columns).out == CLEAN + "A,1,5.00,2025-03-04\n"


@pytest.mark.parametrize(
    "flag",
    ["--date-format iso", "--number-format 1", "--separator ab", "--header-row x", "--header-row 9", "--column due"],
)
def test_a_wrong_value_names_its_flag(shaftplan, flag):
    write(CLEAN)
    status, _, err = shaftplan("read book", flag)
    assert (status, flag.split()[0] in err) == (2, True)


@pytest.mark.usefixtures("example_files")
def test_another_file_has_flags_of_its_own_and_falls_back_on_those_of_the_orders(shaftplan):
    write("date,working\n03/04/2031,no", "days.csv")
    export = "export-model orders.csv --start 2024-08-01 --out model.lp --calendar days.csv"
    assert "--date-format calendar:day-first" in shaftplan(export).err
    assert shaftplan(export, "--date-format calendar:day-first").status == 0
    assert shaftplan(export, "--date-format day-first").status == 0


def test_reading_a_csv_loads_no_large_library():
    code = "import sys, scheduler.cli; scheduler.cli.main(['read', sys.argv[1]]); print(*sys.modules)"
    command = [sys.executable, "-c", code, str(EXPORTS / "odoo.csv")]
    loaded = subprocess.run(command, cwd=EXPORTS.parents[2], capture_output=True, check=True).stdout.split()
    assert b"scheduler.intake" in loaded
    assert not {b"pandas", b"numpy", b"python_calamine"} & set(loaded)
