"""Uses an installed Shaftplan as a planner would. Run it with that install's Python, outside the checkout."""

import json
import subprocess
import sysconfig
from datetime import date
from pathlib import Path
from urllib.request import ProxyHandler, build_opener

from streamlit.testing.v1 import AppTest

from scheduler.locations import APP_FOLDER
from scheduler.samples import FILES_START, FOLDER, SAMPLES

SHAFTPLAN = str(Path(sysconfig.get_path("scripts")) / "shaftplan")


def the_files_are_installed() -> None:
    assert APP_FOLDER.is_relative_to(Path(sysconfig.get_path("purelib")).resolve()), APP_FOLDER
    assert (APP_FOLDER / ".streamlit" / "config.toml").is_file()
    assert all(sample.load(date.today()).orders for sample in SAMPLES)


def a_sample_is_solved_and_checked() -> None:
    book, start = str(FOLDER / f"{SAMPLES[0].key}.csv"), f"--start={FILES_START}"
    subprocess.run([SHAFTPLAN, "solve", book, start, "--time-limit=10", "--out=plan"], check=True)
    price = subprocess.check_output([SHAFTPLAN, "check", book, "plan/schedule.csv", start])
    assert float(price) == json.loads(Path("plan/summary.json").read_bytes())["total_penalty"]


def every_page_opens() -> None:
    pages = sorted((APP_FOLDER / "pages").glob("*.py"))
    assert pages
    for page in pages:
        app = AppTest.from_file(APP_FOLDER / "app.py", default_timeout=120).run()
        app.switch_page(f"pages/{page.name}").run()
        assert not app.exception, (page.name, app.exception)


def the_dashboard_answers() -> None:
    with subprocess.Popen([SHAFTPLAN, "dashboard", "--no-browser"], stdout=subprocess.PIPE, text=True) as server:
        try:
            address = next(line for line in server.stdout if "http://" in line).split()[-1]
            with build_opener(ProxyHandler({})).open(address, timeout=60) as response:
                assert response.status == 200
        finally:
            server.kill()


if __name__ == "__main__":
    the_files_are_installed()
    a_sample_is_solved_and_checked()
    every_page_opens()
    the_dashboard_answers()
    print("The installed Shaftplan works.")
