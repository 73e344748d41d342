# SPDX-License-Identifier: GPL-3.0-or-later
"""Solvers."""

import functools
import math
import operator
import os
import threading
import time
from collections.abc import Callable, Sequence
from typing import Any, Concatenate, NoReturn, ParamSpec, TypeVar

from regretlab._callbacks import Callbacks
from regretlab._game import Game
from regretlab._library import ByAction, Columns, Error, call, ffi, lib, own, to_str
from regretlab._settings import make_settings, remark_on_idle, without_none

FIGURES = [to_str(lib.rgl_figure_name(k)) for k in range(lib.rgl_figure_count())]
# In the order of rgl_solver_read_state().
BY_ACTION = ("regret", "estimate", "current", "average")
# Python hears Ctrl-C only between calls of the library, so each takes about this long.
SECONDS_A_CALL = 0.05

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")


def exclusive(
    method: Callable[Concatenate["Solver", Arguments], Result],
) -> Callable[Concatenate["Solver", Arguments], Result]:
    """Gives a method the sole use of the library's solver, and then raises what a callback did.

    It is no context manager, because Ctrl-C can come between the two halves of one.
    """

    @functools.wraps(method)
    def guarded(self: "Solver", /, *args: Arguments.args, **kwargs: Arguments.kwargs) -> Result:
        with self._lock:
            if self._is_busy:
                raise Error("a callback cannot use the solver that calls it")
            try:
                self._is_busy = True
                result = method(self, *args, **kwargs)
            except Error:
                if self._callbacks.raised is None:
                    raise
            finally:
                self._is_busy = False
                raised, self._callbacks.raised = self._callbacks.raised, None
            if raised is not None:
                raise raised
            return result

    return guarded


class Solver:
    """A run of CFR or f-RCFR, with the workbench's settings: Solver(game, link="exp", tau=0.1).

    `man regretlab` lists them. A bool is on or off, and None is the workbench's default.

    `fit` may also be an object with scikit-learn's fit(X, y) and predict(X). It is copied for each
    player and action, and fitted to their cumulative regrets in every iteration. X has a row for
    each state, made from the attributes that `features` names, or from all: a column for a numeric
    one, and a column of 0 or 1 for each value of a categorical one. Where a state has no number, it
    gets 1 less than the least. Any random_state of None, in a pipeline too, becomes `seed`.

    `link` may also be a function from an array of one state's estimates to as many weights, none
    negative. It must depend on nothing else. Do not divide by their sum: the library does, and
    plays uniformly if all are 0. With `vectorized` it gets a row for each of many states, which is
    much faster; a maximum or a sum then needs axis=1 and keepdims=True.

    `threads` is the most that a large run without callbacks may use; 0 is every core. Threads may
    share a solver, and then take turns.
    """

    def __init__(
        self, game: Game, *, vectorized: bool = False, threads: int = 1, **settings: Any
    ) -> None:
        if not isinstance(game, Game):
            raise TypeError(f"Solver needs a regretlab.Game, not {type(game).__name__}")
        if operator.index(threads) < 0:
            raise Error(f"threads must be 0 or more, not {threads}")
        self._game = game
        self._given = without_none(game._settings | settings)
        self._callbacks = Callbacks(self._given.get("link"), self._given.get("fit"), vectorized)
        chosen = make_settings(self._given, self._callbacks.hooks)
        remark_on_idle(chosen, self._given)
        pointer = call(lib.rgl_solver_new, game._handle, chosen)
        self._handle = own(pointer, lib.rgl_solver_free, game._handle)
        lib.rgl_solver_set_threads(self._handle, threads or os.cpu_count() or 1)
        self._lock, self._is_busy = threading.RLock(), False
        self._seconds, self._stride = 0.0, 1
        self._points: list[dict[str, Any]] = []

    @property
    def game(self) -> Game:
        """The game that it plays."""
        return self._game

    @property
    def iteration(self) -> int:
        """How many iterations are done."""
        with self._lock:
            return int(lib.rgl_solver_iteration(self._handle))

    @property
    def regressors(self) -> dict[tuple[int, str], Any]:
        """The fitted copies of `fit`, by player and action."""
        return dict(self._callbacks.regressors)

    @property
    def inputs(self) -> list[str]:
        """The names of the columns that those were fitted to."""
        return list(self._callbacks.inputs)

    @exclusive
    def step(self, n: int | float = 1) -> "Solver":
        """Does n more iterations, and returns the solver.

        After an exception in a callback, or Ctrl-C, it is at its last whole iteration and can go
        on. Other threads run meanwhile, except during a callback.
        """
        count = n if isinstance(n, float) else operator.index(n)
        if not 0 <= count < 2**62 or count % 1:
            raise Error(f"n must be a whole number of iterations, 0 or more, not {n}")
        end = self.iteration + int(count)
        while True:
            # Going by the last point, Ctrl-C cannot make the curve skip one.
            now, last = self.iteration, self._points[-1]["iteration"] if self._points else 0
            due = lib.rgl_solver_next_point(self._handle, last)
            if now >= due:
                self._points.append(self._measure())
            elif now < end:
                self._advance(min(self._stride, due - now, end - now))
            else:
                return self

    def _advance(self, iterations: int) -> None:
        start = time.perf_counter()
        try:
            call(lib.rgl_solver_step, self._handle, iterations)
        finally:
            seconds = time.perf_counter() - start
            self._seconds += seconds
        if iterations == self._stride or seconds > SECONDS_A_CALL:
            self._stride = 2 * iterations if seconds < SECONDS_A_CALL else max(iterations // 2, 1)

    def _measure(self) -> dict[str, Any]:
        figures = ffi.new("double[]", len(FIGURES))
        call(lib.rgl_solver_measure, self._handle, figures)
        found = dict(zip(FIGURES, figures, strict=True))
        return {"iteration": self.iteration, **found, "seconds": self._seconds}

    @property
    @exclusive
    def exploitability(self) -> float:
        """What a best response to the average policy gains, as the mean over players."""
        found = float(lib.rgl_solver_exploitability(self._handle))
        if math.isnan(found):
            raise Error("out of memory")
        return found

    @exclusive
    def status(self) -> dict[str, Any]:
        """The iteration and every figure, with NaN for those that do not apply. `man 7 regretlab`
        defines them. "values" and "gains" have a number for each player.
        """
        return self._measure() | self._by_player()

    @exclusive
    def _scores(self) -> dict[str, list[float]]:
        return self._by_player()

    @exclusive
    def _strategy(self) -> Any:
        return call(lib.rgl_solver_strategy, self._handle, True)

    def _by_player(self) -> dict[str, list[float]]:
        players = range(1, self._game.num_players + 1)
        values = [lib.rgl_solver_player_value(self._handle, player) for player in players]
        gains = [lib.rgl_solver_player_gain(self._handle, player) for player in players]
        return {"values": values, "gains": gains}

    @exclusive
    def curve(self) -> Columns:
        """Columns for pandas: the figures at about 19 iterations in each decade, and now."""
        points = list(self._points)
        if not points or points[-1]["iteration"] != self.iteration:
            points.append(self._measure())
        return {name: [point[name] for point in points] for name in points[0]}

    def policy(self, *states: str, current: bool = False) -> ByAction:
        """The average policy, or the current one, as {state: {action: probability}}.

        Here and below, naming no states means all of them.
        """
        return self._by_action("current" if current else "average", states)

    def regrets(self, *states: str) -> ByAction:
        """The cumulative regrets, as {state: {action: regret}}. They are NaN with table off."""
        return self._by_action("regret", states)

    @exclusive
    def table(self, *states: str) -> Columns:
        """Columns for pandas: player, state, action, regret, estimate, current and average."""
        game = self._game
        columns: Columns = {name: [] for name in ("player", "state", "action", *BY_ACTION)}
        for state in game._find(states):
            actions = game._actions(state)
            numbers = [ffi.new("double[]", len(actions)) for _ in BY_ACTION]
            call(lib.rgl_solver_read_state, self._handle, state, *numbers)
            columns["player"] += [lib.rgl_game_state_player(game._handle, state)] * len(actions)
            columns["state"] += [game._state_name(state)] * len(actions)
            columns["action"] += actions
            for name, each in zip(BY_ACTION, numbers, strict=True):
                columns[name].extend(each)
        return columns

    def _by_action(self, column: str, states: Sequence[str]) -> ByAction:
        table = self.table(*states)
        found: ByAction = {}
        for state, action, number in zip(
            table["state"], table["action"], table[column], strict=True
        ):
            found.setdefault(state, {})[action] = number
        return found

    def __reduce__(self) -> NoReturn:
        raise TypeError("a Solver cannot be copied or pickled; the same settings give the same run")

    def __repr__(self) -> str:
        settings = "".join(f", {name}={value!r}" for name, value in self._given.items())
        return f"<Solver of {self._game.name!r}{settings}, at iteration {self.iteration:,}>"
