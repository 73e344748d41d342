# SPDX-License-Identifier: GPL-3.0-or-later
"""Solvers without callbacks, beside the program."""

import contextlib
import copy
import gc
import math
import pickle
import signal
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pandas as pd
import pytest

from regretlab import Error, Game, Remark, Solver


@pytest.mark.parametrize(
    ("spec", "settings"),
    [
        ("leduc", {}),
        ("leduc", {"link": "exp", "tau": 0.1, "partitions": 5}),
        ("leduc ranks=6", {"algorithm": "dcfr"}),
        ("kuhn players=3", {"sampling": "outcome", "seed": 7}),
        ("leduc ranks=6", {"table": "off"}),
    ],
)
def test_figures_have_the_programs_bits(workbench, spec, settings):
    words = "".join(f" {name}={value}" for name, value in settings.items())
    theirs = workbench(f"load {spec}{words}; step 1000; status", "status")[-1]
    solver = Solver(Game(spec), **settings).step(300).step(700)
    assert solver.exploitability == theirs["exploitability"]
    for name, ours in solver.status().items():
        if name not in ("seconds", "values", "gains"):
            assert math.isnan(ours) if theirs[name] is None else ours == theirs[name], name


def test_the_curve_is_the_programs(leduc, workbench):
    workbench("load leduc; step 123; export curve curve.csv", "status")
    theirs = pd.read_csv("curve.csv", converters={"exploitability": float, "value": float}).query(
        "iteration > 0"
    )
    ours = pd.DataFrame(Solver(leduc).step(57).step(66).curve())
    for name in ("iteration", "exploitability", "value"):
        assert ours[name].tolist() == theirs[name].tolist()
    assert ours["seconds"].is_monotonic_increasing


def test_one_iteration_of_a_matrix_by_hand():
    solver = Solver(Game.from_matrix([[2, -1], [-1, 1]])).step()
    row = solver.game.states()["state"][0]
    assert solver.regrets(row) == {row: {"1": 0.25, "2": -0.25}}
    assert solver.policy(row) == {row: {"1": 0.5, "2": 0.5}}
    assert solver.policy(row, current=True) == {row: {"1": 1, "2": 0}}
    assert pd.DataFrame(solver.table()).iloc[0].tolist() == [1, row, "1", 0.25, 0.25, 1, 0.5]


def test_settings_take_pythons_values(kuhn):
    plain = Solver(kuhn, partitions="3", p="1.5", bounds="off").step(5)
    for settings in (
        {"partitions": 3, "p": 1.5, "bounds": False, "link": None},
        {"partitions": 3.0, "p": np.float32(1.5), "bounds": np.False_},
        {"partitions": np.int16(3), "p": "3/2", "bounds": False, "threads": 0},
    ):
        assert Solver(kuhn, **settings).step(5.0).policy() == plain.policy()
    assert repr(plain).endswith("p='1.5', bounds='off', at iteration 5>")


def test_the_order_of_settings_does_not_matter(leduc):
    solver = Solver(leduc, table=False, algorithm="cfr+", features="card*betting")
    assert solver.step(3).iteration == 3


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"algoritm": "cfr"}, "algorithm"),
        ({"partitions": 2.5}, "partitions must be"),
        ({"partitions": True}, "partitions must be"),
        ({"link": "exp", "tau": math.nan}, "temperature"),
        ({"sampling": "outcome", "regret": "internal"}, "sampling needs regret external"),
        ({"features": "colour"}, "no attribute 'colour'"),
    ],
)
def test_a_wrong_setting_has_the_librarys_message(kuhn, settings, message):
    with pytest.raises(Error, match=message):
        Solver(kuhn, **settings)


def test_other_slips_are_named(kuhn):
    with pytest.warns(Remark, match="temperature takes effect only with link exp"):
        solver = Solver(kuhn, tau=1)
    with pytest.raises(TypeError, match="regretlab.Game"):
        Solver("kuhn")
    with pytest.raises(Error, match="no state 'A:'"):
        solver.policy("A:")
    for count in (-1, 0.5, math.nan):
        with pytest.raises(Error, match="whole number"):
            solver.step(count)


@pytest.mark.parametrize("duplicate", [copy.copy, copy.deepcopy, pickle.dumps])
def test_nothing_is_copied(kuhn, duplicate):
    for each in (kuhn, Solver(kuhn)):
        with pytest.raises(TypeError, match="cannot be copied or pickled"):
            duplicate(each)


def test_a_solver_keeps_its_game(kuhn):
    solver = Solver(Game("kuhn"))
    solver.cycle = solver
    gc.collect()
    assert solver.step(50).policy() == Solver(kuhn).step(50).policy()


def test_threads_share_a_game_and_take_turns_at_a_solver(leduc):
    shared = Solver(leduc)
    with ThreadPoolExecutor(4) as pool:
        apart = list(pool.map(lambda n: Solver(leduc).step(n).exploitability, [800] * 4))
        list(pool.map(shared.step, [100] * 8))
    assert apart == [shared.exploitability] * 4


def test_other_threads_run_during_a_step(leduc):
    """With switching all but off, this thread goes on only if the other lets go of the lock."""
    solver, usual = Solver(leduc), sys.getswitchinterval()
    worker = threading.Thread(target=solver.step, args=[20_000])
    sys.setswitchinterval(1000)
    try:
        worker.start()
        ran_meanwhile = worker.is_alive()
        worker.join()
    finally:
        sys.setswitchinterval(usual)
    assert ran_meanwhile


@pytest.fixture
def ctrl_c_after():
    """Python drops an interrupt that comes during a finalizer, so none may be waiting to run."""
    gc.collect()
    usual = signal.signal(signal.SIGALRM, signal.default_int_handler)
    yield lambda seconds: signal.setitimer(signal.ITIMER_REAL, seconds)
    signal.setitimer(signal.ITIMER_REAL, 0)
    signal.signal(signal.SIGALRM, usual)


@pytest.mark.parametrize("link", ["poly", np.abs])
def test_ctrl_c_leaves_a_whole_iteration(leduc, link, ctrl_c_after):
    solver = Solver(leduc, link=link, vectorized=True)
    for _ in range(10):
        with contextlib.suppress(KeyboardInterrupt):
            ctrl_c_after(0.02)
            solver.step(300_000)
            pytest.fail("the step went on")
    sound = Solver(leduc, link=link, vectorized=True).step(solver.iteration)
    assert solver.table() == sound.table()
    assert solver.curve()["exploitability"] == sound.curve()["exploitability"]


def test_ctrl_c_between_short_steps_leaves_the_solver_usable(kuhn, ctrl_c_after):
    solver, tracebacks = Solver(kuhn), []
    for _ in range(300):
        try:
            ctrl_c_after(0.0005)
            for _ in range(100_000):
                solver.step()
            pytest.fail("the steps went on")
        except KeyboardInterrupt as stop:
            tracebacks.append(stop.__traceback__)  # as a notebook does
    assert solver.table() == Solver(kuhn).step(solver.iteration).table()


def test_a_large_game_is_never_listed():
    """A list of its 30 million states would take gigabytes."""
    script = """if True:
        import re, pathlib, numpy, pytest, regretlab
        game = regretlab.Game("leduc ranks=1000")
        own = regretlab.Solver(game, table="off", link=lambda r: numpy.maximum(r, 0)).step(50)
        built_in = regretlab.Solver(game, table="off").step(50)
        state = "537:r"
        assert own.policy(state)[state] == pytest.approx(built_in.policy(state)[state])
        numpy.testing.assert_equal(game.states(state, "537:rc/12")["board"], [numpy.nan, 12])
        with pytest.raises(regretlab.Error, match="name those that you want"):
            own.policy()
        print(re.findall(r"VmHWM:\\s*(\\d+)", pathlib.Path("/proc/self/status").read_text())[0])
    """
    kilobytes = int(subprocess.check_output([sys.executable, "-c", script]))
    assert kilobytes < 300_000
