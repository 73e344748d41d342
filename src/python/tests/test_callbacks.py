# SPDX-License-Identifier: GPL-3.0-or-later
"""Links and regressors written in Python."""

import itertools

import numpy as np
import pytest
from sklearn.compose import TransformedTargetRegressor
from sklearn.linear_model import LinearRegression
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler
from sklearn.tree import DecisionTreeRegressor

from regretlab import Error, Game, Solver


def softmax(estimates):
    return np.exp((estimates - estimates.max(axis=-1, keepdims=True)) / 0.1)


class Answers:
    """A regressor whose predictions are a function of the regrets."""

    def __init__(self, answer):
        self.answer = answer

    def fit(self, inputs, regrets):
        self.seen, self.regrets = inputs, regrets

    def predict(self, inputs):
        return self.answer(self.regrets)


@pytest.mark.parametrize("vectorized", [False, True])
def test_a_softmax_agrees_with_link_exp(leduc, vectorized):
    own = Solver(leduc, link=softmax, vectorized=vectorized)
    built_in = Solver(leduc, link="exp", tau=0.1)
    for _ in range(25):
        ours, theirs = own.step().table(), built_in.step().table()
        for name in ("regret", "current", "average"):
            np.testing.assert_allclose(ours[name], theirs[name], rtol=0, atol=1e-9)


def test_scikit_learns_tree_learns_leduc(leduc):
    tree = DecisionTreeRegressor(max_leaf_nodes=32)
    solver = Solver(leduc, fit=tree).step(2000)
    assert 1000 * solver.exploitability < 330
    assert set(solver.regressors) == set(itertools.product([1, 2], ["fold", "call", "raise"]))
    assert solver.regressors[1, "raise"].get_n_leaves() == 32
    assert not hasattr(tree, "tree_")


@pytest.mark.parametrize(
    "wrap",
    [
        lambda tree: tree,
        lambda tree: make_pipeline(StandardScaler(), tree),
        lambda tree: TransformedTargetRegressor(make_pipeline(tree)),
    ],
)
def test_a_regressor_follows_the_seed(leduc, wrap):
    fit = wrap(DecisionTreeRegressor(max_leaf_nodes=8, splitter="random"))
    runs = [Solver(leduc, fit=fit, seed=seed).step(3).exploitability for seed in (1, 1, 2)]
    assert runs[0] == runs[1] != runs[2]


def test_a_regressor_is_copied_at_once(leduc):
    tree = DecisionTreeRegressor()
    solvers = [Solver(leduc, fit=tree.set_params(max_leaf_nodes=n)) for n in (2, 8)]
    assert [each.step().regressors[1, "call"].get_n_leaves() for each in solvers] == [2, 8]


def test_least_squares_on_categories_agrees_with_ridge(leduc):
    settings = {"features": "betting+suit", "link": "exp", "tau": 5}
    own = Solver(leduc, fit=LinearRegression(), **settings).step(5)
    built_in = Solver(leduc, ridge=1e-7, **settings).step(5)
    np.testing.assert_allclose(own.table()["estimate"], built_in.table()["estimate"], atol=1e-6)


def test_a_regressor_gets_the_attributes_that_features_names(leduc):
    solver = Solver(leduc, fit=Answers(lambda y: y[:, None]), features="bin(card,2)*suit+board")
    assert solver.step(5).inputs == ["bin(card,2)", "suit=s", "suit=h", "board"]
    seen = solver.regressors[2, "call"].seen
    assert [set(column) for column in seen.T] == [{1, 2}, {0, 1}, {0, 1}, {0, 1, 2, 3}]
    assert solver.policy() == Solver(leduc).step(5).policy()


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"link": lambda r: r}, "at iteration 1 the link gives the weight -"),
        ({"link": lambda r: r * np.nan}, "the weight nan"),
        ({"link": lambda r: 1.0}, r"got the shape \(2,\), but returned \(\)"),
        ({"link": lambda r: None}, "returned"),
        ({"fit": Answers(lambda y: y[1:])}, r"got 6 rows, but returned the shape \(5,\)"),
        ({"fit": Answers(lambda y: y * np.nan)}, "the estimator gives nan for pass at"),
    ],
)
def test_a_wrong_answer_is_named(kuhn, settings, message):
    solver = Solver(kuhn, **settings)
    with pytest.raises(Error, match=message):
        solver.step(5)
    assert solver.table() == Solver(kuhn).table()


@pytest.mark.parametrize("kind", [ZeroDivisionError, KeyboardInterrupt])
@pytest.mark.parametrize("part", ["link", "fit"])
def test_an_exception_leaves_the_last_whole_iteration(kuhn, part, kind):
    calls = itertools.count()

    def fragile(numbers):
        if next(calls) == 42:
            raise kind("on purpose")
        return np.abs(numbers)

    def new_solver(function):
        return Solver(
            kuhn, algorithm="dcfr", **{part: function if part == "link" else Answers(function)}
        )

    solver = new_solver(fragile)
    with pytest.raises(kind, match="on purpose") as caught:
        solver.step(100)
    assert caught.traceback[-1].name == "fragile"
    assert solver.iteration == (42 // 12 if part == "link" else 42 // 4)
    sound = new_solver(np.abs).step(solver.iteration)
    assert solver.table() == sound.table()
    assert solver.step(5).table() == sound.step(5).table()


def test_an_exception_comes_out_while_a_large_run_is_read():
    divisor = 1
    solver = Solver(Game("leduc ranks=4"), link=lambda r: np.abs(r) * (1 / divisor), table=False)
    state = solver.step(11).game.states()["state"][0]
    divisor = 0
    for read in (solver.status, lambda: solver.policy(state)):
        with pytest.raises(ZeroDivisionError):
            read()
    divisor = 1
    assert solver.status()["current_exploitability"] > 0


def test_what_cannot_work_is_refused(kuhn):
    with pytest.raises(TypeError, match=r"write LinearRegression\(\)"):
        Solver(kuhn, fit=LinearRegression)
    with pytest.raises(TypeError, match="fit and predict"):
        Solver(kuhn, fit=np.mean)
    with pytest.raises(Error, match="needs table on"):
        Solver(kuhn, fit=LinearRegression(), table="off")
    with pytest.raises(Error, match="needs attributes"):
        Solver(Game.from_matrix([[1, 2]]), fit=LinearRegression())
    solver = Solver(kuhn, link=lambda r: solver.exploitability * np.abs(r))
    with pytest.raises(Error, match="cannot use the solver"):
        solver.step()
