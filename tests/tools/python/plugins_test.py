"""Plugins in .py files, under the command and under the package."""

import json
import os
import re
import signal
import subprocess
import sys
import time
import venv
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from random import Random

import normpack
import pytest

ROOT = Path(__file__).parents[3]
COMMAND = os.environ["NORMPACK"]
CONFIG = ["peak/example.yaml"]


@pytest.fixture(autouse=True)
def plugin(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("PYTHONPATH")
    monkeypatch.setenv("NORMPACK_PYTHON", sys.executable)
    run("new-plugin", "peak", "--kind", "norm", "--language", "python")
    return tmp_path / "peak/plugin.py"


def run(*arguments, status=0):
    done = subprocess.run([COMMAND, *arguments], capture_output=True, text=True)
    assert done.returncode == status, done.stdout + done.stderr
    return done.stderr or done.stdout if status else done.stdout


def edit(file, old, new):
    """Returns the line of the change."""
    text = file.read_text()
    file.write_text(text.replace(old, new, 1))
    return text[: text.index(old)].count("\n") + 1


def test_the_manual_runs_and_its_norm_reaches_the_gap():
    page = (ROOT / "docs/programming/python_plugins.md").read_text()
    for name, text in re.findall(r"(?s)```(?:python|yaml)\n# (\S+)\n(.*?)```", page):
        Path(name).write_text(text)
    Path("fresh").mkdir()
    for script in re.findall(r"(?s)```sh\n(.*?)```", page):
        script = f'normpack() {{ "$NORMPACK" "$@"; }}\n{script}'
        subprocess.run(["bash", "-ec", script], cwd="fresh", check=True)
    random = Random(1)
    rows = (f"{random.randint(1, 1000)},{random.randint(1, 1000)}" for _ in range(2000))
    Path("items.csv").write_text("\n".join(["size,reward", *rows]))
    run("test-plugin", "k_support.py", "--rounds", "30")
    result = json.loads(run("solve", "k_support.yaml", "--output", "-"))
    assert result["gap"] <= 0.001
    assert normpack.solve("k_support.yaml").reward == result["reward"]


def test_the_other_commands_know_the_component(plugin):
    assert str(plugin) in run("explain", *CONFIG)
    assert "how much the other entries count" in run("schema", *CONFIG)
    assert "is valid" in run("check", *CONFIG)
    too_much = ["--set", "budgets.0.norm.share=2"]
    assert "at most 1" in run("solve", *CONFIG, *too_much, status=2)


def test_many_runs_share_one_process(plugin):
    limits = range(9, 17)

    def reward_at(limit):
        return normpack.solve(*CONFIG, overrides={"budgets.0.limit": limit}).reward

    with ThreadPoolExecutor(4) as pool:
        rewards = list(pool.map(reward_at, limits))
    vary = "budgets.0.limit=9:16:8"
    for threads in ("1", "4"):
        options = ["--set", f"solver.threads={threads}", "--output", "-"]
        header, *rows = run("sweep", *CONFIG, "--vary", vary, *options).splitlines()
        column = header.split(",").index("reward")
        assert [float(row.split(",")[column]) for row in rows] == rewards
    run(
        "compare",
        *CONFIG,
        "--algorithm",
        "auto",
        "--algorithm",
        "exhaustive",
        "--seeds",
        "2",
    )


@pytest.mark.parametrize(
    "old, new, status, words",
    [
        ("import normpack", "import normpack)", 2, "SyntaxError"),
        ("import normpack", "import no_such", 2, "NORMPACK_PYTHON"),
        ("import normpack", "raise SystemExit(0)", 2, "SystemExit"),
        ("self.share = share", "self.share = share / 0", 2, "norm 'peak'"),
        ("return sizes[0]", "return sizes[99]", 3, "norm 'peak'.*IndexError"),
        ('"share", "number"', '"share", "real"', 2, "expected one of number"),
    ],
)
def test_an_error_names_the_file_and_the_line(plugin, old, new, status, words):
    line = edit(plugin, old, new) - old.startswith('"')  # that call starts a line above
    said = run("solve", *CONFIG, status=status)
    assert f"{plugin}:{line}: " in said and re.search(words, said)
    error = normpack.InputError if status == 2 else normpack.RunError
    with pytest.raises(error, match=words) as caught:
        normpack.solve(*CONFIG)
    assert caught.value.__cause__ is not None


@pytest.mark.parametrize(
    "old, new, words",
    [
        ("def register", "def other", "must define the function register"),
        ("(normpack.Norm, ", "(", "must derive from one of"),
        ("def subgradient", "def other", "abstract method.* '?subgradient"),
        ("parameters=[share]", "parameters=['share']", "expected a normpack.Parameter"),
    ],
)
def test_a_malformed_plugin_is_refused(plugin, old, new, words):
    edit(plugin, old, new)
    assert re.search(
        words, run("test-plugin", plugin, status=1 + ("abstract" not in words))
    )


def test_a_false_subgradient_fails_its_contract(plugin):
    edit(plugin, "[1.0] +", "[2.0] +")
    assert "subgradient" in run("test-plugin", plugin, status=1)


def test_no_python_starts_unless_a_plugin_may_run(monkeypatch):
    monkeypatch.setenv("NORMPACK_PYTHON", "/no/python")
    assert "'/no/python' does not run as Python" in run("solve", *CONFIG, status=2)
    assert "not allowed" in run("solve", *CONFIG, "--no-config-plugins", status=2)
    run("solve", *CONFIG, "--set", "plugins=[]", "--set", "budgets.0.norm=sum")


def test_an_active_environment_is_used_and_prints_stay_out_of_the_result(
    plugin, monkeypatch
):
    home = Path("an env").absolute()
    venv.create(home, symlinks=True)
    (next(home.glob("lib/*/site-packages")) / "only_here.py").write_text("print('hi')")
    Path("sysconfig.py").write_text("raise SystemExit")
    edit(plugin, "import normpack", "import normpack, only_here")
    monkeypatch.delenv("NORMPACK_PYTHON")
    monkeypatch.setenv("PATH", f"{home}/bin:{os.environ['PATH']}")
    assert json.loads(run("solve", *CONFIG, "--output", "-"))["status"] == "optimal"


@pytest.mark.parametrize("limit, status", [(0.5, "time_limit"), (60, "interrupted")])
def test_a_slow_component_is_stopped_between_calls(plugin, limit, status):
    edit(plugin, "import normpack", "import normpack, time")
    slow = "open('called', 'w').close(); time.sleep(0.01); return sizes[0]"
    edit(plugin, "return sizes[0]", slow)
    items = [{"size": 1 + n / 97, "reward": 1 + n / 89} for n in range(200)]
    settings = [f"problem.items={items}", f"solver.time_limit={limit}", "solver.gap=0"]
    command = [COMMAND, "solve", *CONFIG, "--output", "-"]
    command += [word for setting in settings for word in ("--set", setting)]
    with subprocess.Popen(command, stdout=subprocess.PIPE) as solver:
        if status == "interrupted":
            while not Path("called").exists() and solver.poll() is None:
                time.sleep(0.01)
            solver.send_signal(signal.SIGINT)
        assert json.loads(solver.communicate(timeout=30)[0])["status"] == status


def test_each_type_of_parameter_reaches_the_constructor(plugin):
    plugin.write_text("""
import normpack
from normpack import Parameter

class Reads(normpack.Reward):
    def __init__(self, items, table, **given):
        assert given == {"n": 3, "x": [1.5, 2], "mode": "b", "spare": None, "where": [1]}, given
        assert (table.columns, table.numbers("v"), len(items.table)) == (["v"], [-4], 6)
    def value(self, ids):
        return len(ids)

def register(registry):
    registry.add(Reads, name="reads", help="", parameters=[
        Parameter("n", "integer", "", default=3),
        Parameter("x", "numbers", "", above=0),
        Parameter("mode", "text", "", choices=["a", "b"], default="b"),
        Parameter("spare", "number", "", optional=True),
        Parameter("table", "table", ""),
        Parameter("where", "where", ""),
    ])
""")
    reward = {
        "type": "reads",
        "x": [1.5, 2],
        "table": [{"v": -4}],
        "where": {"size": 7},
    }
    overrides = {"reward": reward, "budgets.0.norm": "sum"}
    assert normpack.solve(*CONFIG, overrides=overrides).reward == 3
