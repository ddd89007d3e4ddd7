"""run.py sets Shaftplan up, tries a failed step again, and names the true cause of a failed install."""

import pytest

import run

NOT_FOUND = "ERROR: No matching distribution found for numba>=0.62"
OFFLINE = f"WARNING: Retrying after connection broken by 'NewConnectionError(...)': /simple/numba/\n{NOT_FOUND}"


class Steps:
    """Stands in for the environment's Python. The steps named in `failing` fail."""

    def __init__(self):
        self.failing, self.taken = set(), []

    def fault_of(self, arguments):
        step = "install" if "install" in arguments else "compile" if run.COMPILE in arguments else None
        if not run.VENV.exists():
            return "There is no such program."
        self.taken += [step] if step else []
        return f"The {step} broke." if step in self.failing else ""

    def make(self, folder, **_):
        folder.mkdir(exist_ok=True)
        self.taken.append("make")

    def of_a_run(self, failing=()):
        self.failing, self.taken = set(failing), []
        try:
            run.main()
        except SystemExit:
            self.taken.append("fail")
        return self.taken


@pytest.fixture
def steps(tmp_path, monkeypatch):
    steps = Steps()
    (tmp_path / "requirements.txt").write_text("numba")
    monkeypatch.setenv("PYTHONPATH", "")
    monkeypatch.setattr("sys.argv", ["run.py"])
    monkeypatch.setattr("venv.create", steps.make)
    monkeypatch.setattr(run, "ROOT", tmp_path)
    monkeypatch.setattr(run, "VENV", tmp_path / ".venv")
    monkeypatch.setattr(run, "fault_of", steps.fault_of)
    monkeypatch.setattr(run, "become", lambda _: steps.taken.append("start"))
    return steps


def test_each_step_is_tried_until_it_has_succeeded_once(steps):
    assert steps.of_a_run(failing=["install"]) == ["make", "install", "fail"]
    assert steps.of_a_run(failing=["compile"]) == ["make", "install", "compile", "fail"]
    assert steps.of_a_run() == ["compile", "start"]
    assert steps.of_a_run() == ["start"]


def test_an_environment_that_the_user_has_made_is_never_cleared(steps):
    run.VENV.mkdir()
    assert steps.of_a_run(failing=["install"]) + steps.of_a_run() == ["install", "fail", "install", "compile", "start"]


def test_a_changed_list_of_packages_is_installed_and_the_search_compiled_again(steps, tmp_path):
    steps.of_a_run()
    (tmp_path / "requirements.txt").write_text("numba>=1")
    assert steps.of_a_run() == ["install", "compile", "start"]


@pytest.mark.parametrize(
    ("pip_said", "platform", "version", "words"),
    [
        (NOT_FOUND, "32-bit", (3, 12), "Install a 64-bit Python"),
        (NOT_FOUND, "win-arm64", (3, 14), "not the ARM64 one"),
        (NOT_FOUND, "macosx-x86_64", (3, 14), "Install Python 3.13"),
        (NOT_FOUND, "win-amd64", (3, 19), "not found for Python 3.19 on win-amd64"),
        (OFFLINE, "macosx-x86_64", (3, 13), "internet connection"),
        (f"SSLError(CERTIFICATE_VERIFY_FAILED)\n{NOT_FOUND}", "win-amd64", (3, 12), "PIP_CERT"),
        ("OSError: [Errno 28] No space left on device", "linux-x86_64", (3, 12), "disk is full"),
        ("HINT: ... does not have Windows Long Path support enabled.", "win-amd64", (3, 12), "too long"),
        ("OSError: [WinError 5] Zugriff verweigert", "win-amd64", (3, 12), "cannot be written"),
        ("Something else.", "win-amd64", (3, 12), "pip's message"),
    ],
)
def test_a_failed_install_is_put_down_to_its_cause(pip_said, platform, version, words):
    advice = run.advice(pip_said, platform, version)
    assert words in advice
    assert ("internet" in advice) is (pip_said == OFFLINE)


def test_the_file_to_double_click_has_the_line_ends_that_windows_needs():
    script = (run.ROOT / "Start Shaftplan.bat").read_bytes()
    assert script.isascii() and script.count(b"\n") == script.count(b"\r\n")
