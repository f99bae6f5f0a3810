"""No released name, argument, field or flag may go.

`interface.json` records the latest release. To record a new one, run
`python -m tests.release.test_released_interface` in its checkout.
"""

import inspect
import json
import re
import runpy
from contextlib import redirect_stdout, suppress
from functools import cache
from io import StringIO
from operator import attrgetter
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import ialib as ia
from ialib.cli import main
from tools.public_names import PUBLIC

HERE = Path(__file__).parent
RECORD = HERE / "interface.json"
COMMANDS = ("analyse", "workbook", "present", "export", "paper")

# One call for each kind of result, since most of their types have no public name.
RESULTS = """
ia.rounded([3, 5, 4], 1)
ia.describe(x)
ia.screen(x[:10])[0]
gamma
ia.fit(x, "gamma")
ia.empirical(x)
ia.piecewise([0, 1], [0, 1])
ia.chi_square(x, gamma)
ia.ks_test(x, gamma)
ia.ad_test(x, gamma, resamples=19)
ia.poisson_test([x.cumsum()], 60)
ia.dispersion_test([3, 5, 9, 4, 6, 8])
ia.compare(x, ["gamma", "normal"], pvalues=False)
ia.analyse(x)
ia.analyse(stamps).arrivals
ia.nspp([1, 2], 1)
ia.fit_nspp([[1, 2]], 1)
ia.cumulative_intensity([[1, 2]], 3)
ia.bivariate_normal([0, 0], [1, 1], 0.5)
ia.norta([gamma, gamma], 0.5)
ia.ar1(0, 0.5, 1)
ia.ear1(1, 0.5)
ia.arta(gamma, 0.5)
ia.bank.truth()
ia.bank.simulate(rng=0)
ia.confidence_interval(x)
ia.prediction_interval(x)
ia.quantile_interval(x, 0.5)
ia.batch_means(x, batches=5)
ia.compare_outputs(x, x + 1)
ia.input_uncertainty(lambda model, rng: rng.normal(model.mean), ia.fit(x, "gamma"), 10)
ia.exercise("06.1")
ia.explore.histogram(x)
ia.explore.upload(log)
""".strip().splitlines()


def arguments(thing):
    """Each argument's name, how it may be passed, and its default."""
    with suppress(ValueError):  # an exception has no signature
        return [
            [name, each.kind.name, None if each.default is each.empty else repr(each.default)]
            for name, each in inspect.signature(thing).parameters.items()
            if not name.startswith("_")
        ]
    return []


def fields(result):
    """The arguments of each public method, and None for each other public attribute."""
    found = {}
    for name in dir(result):
        holder = next((base for base in type(result).__mro__ if name in vars(base)), type(result))
        if not name.startswith("_") and holder.__module__.startswith("ialib"):
            is_method = inspect.isroutine(inspect.getattr_static(result, name, None))
            method = getattr(result, name) if is_method else None
            found[name] = arguments(method) if inspect.ismethod(method) else None
    return found


@cache
def result_of(call):
    x = ia.bank.service_times(100)
    minutes = np.sort(np.random.default_rng(0).uniform(0, 480, 200))
    names = {
        "ia": ia,
        "x": x,
        "gamma": ia.model("gamma", shape=2, scale=2),
        "stamps": pd.Timestamp("2025-03-03 09:00") + pd.to_timedelta(minutes, "min"),
        "log": HERE / "times.csv",
    }
    return eval(call, names)


def flags(command):
    with redirect_stdout(StringIO()) as text, suppress(SystemExit):
        main([command, "--help"])
    return sorted(set(re.findall(r"--[a-z-]+", text.getvalue())))


def breaks(released, now):
    """How a call that was right for the released arguments could now go wrong."""
    current = {name: (kind, default) for name, kind, default in now}
    faults = []
    for place, (name, kind, default) in enumerate(released):
        if kind.startswith("VAR"):
            faults += [] if kind in [each[1] for each in now] else [f"*{name} is gone"]
        elif name not in current:
            faults.append(f"{name} is gone")
        elif default is not None and current[name][1] != default:
            faults.append(f"{name} has a new default")
        elif kind != "KEYWORD_ONLY" and [each[:2] for each in now[place:][:1]] != [[name, kind]]:
            faults.append(f"{name} has moved")
    old = {name for name, _, _ in released}
    required = [name for name, kind, default in now if default is None and "VAR" not in kind]
    return faults + [f"{name} is newly required" for name in required if name not in old]


if __name__ == "__main__":
    things = {name: attrgetter(name)(ia) for name in PUBLIC}
    record = {
        "names": {name: arguments(it) if callable(it) else None for name, it in things.items()},
        "results": {call: fields(result_of(call)) for call in RESULTS},
        "flags": {command: flags(command) for command in COMMANDS},
    }
    sections = [
        f'"{section}": {{\n'
        + ",\n".join(f"  {json.dumps(key)}: {json.dumps(value)}" for key, value in rows.items())
        + "\n}"
        for section, rows in record.items()
    ]
    RECORD.write_text("{\n" + ",\n".join(sections) + "\n}\n", encoding="utf-8")

RELEASED = json.loads(RECORD.read_text(encoding="utf-8"))


@pytest.mark.parametrize("name", RELEASED["names"])
def test_a_released_name_takes_its_released_arguments(name):
    assert name in PUBLIC
    thing, released = attrgetter(name)(ia), RELEASED["names"][name]
    if released is not None:
        assert breaks(released, arguments(thing)) == []


@pytest.mark.filterwarnings("ignore::ialib.DataWarning")
@pytest.mark.parametrize("call", RELEASED["results"])
def test_a_result_keeps_its_released_fields(call):
    result = result_of(call)
    for name, released in RELEASED["results"][call].items():
        assert name in dir(result)
        if released is not None:
            assert breaks(released, arguments(getattr(result, name))) == [], name


@pytest.mark.parametrize("command", RELEASED["flags"])
def test_a_command_keeps_its_released_flags(command):
    assert set(RELEASED["flags"][command]) <= set(flags(command))


@pytest.mark.parametrize(
    ("changed", "fault"),
    [
        (lambda data: None, "k is gone"),
        (lambda data, k=6: None, "k has a new default"),
        (lambda data, edges=None, k=5: None, "k has moved"),
        (lambda data, *, k=5: None, "k has moved"),
        (lambda data, k=5, *, unit: None, "unit is newly required"),
    ],
)
def test_a_break_is_noticed(changed, fault):
    assert breaks(arguments(lambda data, k=5: None), arguments(changed)) == [fault]


def test_a_program_written_for_the_release_still_runs(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    runpy.run_path(str(HERE / "released_program.py"))
    assert (tmp_path / "report.html").stat().st_size > 10_000
