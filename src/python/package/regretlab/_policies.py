# SPDX-License-Identifier: GPL-3.0-or-later
"""Scoring, reading and writing whole policies."""

import json
import os
from typing import Any, Literal

from regretlab import _openspiel
from regretlab._game import Game
from regretlab._library import (
    ByAction,
    Error,
    FileName,
    call,
    ffi,
    lib,
    own,
    remark,
    to_path,
    to_str,
)
from regretlab._solver import Solver

Missing = Literal["refuse", "uniform"]


def evaluate(game: Game, policy: Any, *, missing: Missing = "refuse") -> dict[str, Any]:
    """Exact figures: exploitability, nash_conv, player 1's value, and everyone's values and gains.

    The policy is {state: {action: probability}}, or has a list for each state in the order of its
    actions. Or it is a file in any format of `man 5 regretlab`, an OpenSpiel policy, a Solver of
    this game, or "uniform". With missing="uniform" it may leave states out. In a game from
    OpenSpiel, an action that is an int is OpenSpiel's number for it.
    """
    check_game(game, policy)
    if is_uniform(policy) or isinstance(policy, Solver):  # these need no list of a large game
        solver = policy if isinstance(policy, Solver) else uniform_solver(game)
        values, gains = solver._scores().values()
    else:
        strategy = as_strategy(game, policy, missing)
        values, gains = (ffi.new("double[]", game.num_players) for _ in range(2))
        call(lib.rgl_strategy_evaluate, strategy, values, gains)
    return {
        "exploitability": sum(gains) / game.num_players,
        "nash_conv": sum(gains),
        "value": values[0],
        "values": list(values),
        "gains": list(gains),
    }


def read_policy(game: Game, policy: Any, *, missing: Missing = "refuse") -> ByAction:
    """A file, or anything else that evaluate() takes, as {state: {action: probability}}."""
    check_game(game, policy)
    states = game._find(())
    strategy = as_strategy(game, policy, missing)
    return {
        game._state_name(state): {
            action: lib.rgl_strategy_probability(strategy, state, a)
            for a, action in enumerate(game._actions(state))
        }
        for state in states
    }


def write_policy(game: Game, policy: Any, path: FileName, *, missing: Missing = "refuse") -> None:
    """Writes anything that evaluate() takes to a .csv or .json file.

    The workbench takes that in `evaluate FILE`, `compare FILE` and `set start FILE`.
    """
    check_game(game, policy)
    call(lib.rgl_strategy_write, as_strategy(game, policy, missing), to_path(path))


def to_openspiel(game: Game, policy: Any, *, missing: Missing = "refuse") -> Any:
    """Anything that evaluate() takes, as a policy of the game that Game.from_openspiel() got."""
    check_game(game, policy)
    if game._tree is None:
        raise Error(f"{game.name} was not made by Game.from_openspiel")
    rows = read_policy(game, policy, missing=missing).values()
    return game._tree.as_policy([list(row.values()) for row in rows])


def check_game(game: object, policy: object) -> None:
    if not isinstance(game, Game):
        raise TypeError(f"the game must be a regretlab.Game, not {game!r:.60}")
    if isinstance(policy, Solver) and policy.game is not game:
        raise Error("that solver has another Game; give its policy() instead")


def is_uniform(policy: object) -> bool:
    return isinstance(policy, str) and policy == "uniform"


def uniform_solver(game: Game) -> Solver:
    """Without the game's own settings, which may have another start."""
    defaults: dict[str, Any] = dict.fromkeys(game._settings)
    return Solver(game, **defaults)


def as_strategy(game: Game, policy: Any, missing: Missing) -> Any:
    """An rgl_strategy."""
    if missing not in ("refuse", "uniform"):
        raise Error(f"missing must be 'refuse' or 'uniform', not {missing!r}")
    if is_uniform(policy):
        policy = uniform_solver(game)
    if isinstance(policy, Solver):
        return own(policy._strategy(), lib.rgl_strategy_free, game._handle)
    if isinstance(policy, str | os.PathLike):
        read, source = lib.rgl_strategy_read, to_path(policy)
    else:
        read, source = lib.rgl_strategy_parse, as_json(game, policy).encode()
    pointer = call(read, game._handle, source, missing == "uniform")
    strategy = own(pointer, lib.rgl_strategy_free, game._handle)
    remark(to_str(lib.rgl_strategy_remarks(strategy)), stacklevel=3)
    return strategy


def as_json(game: Game, policy: Any) -> str:
    """The library's reader then checks it, and knows the other names that states go by."""
    tree = game._tree
    if _openspiel.is_policy(policy):
        policy = tree.read(policy) if tree else _openspiel.policy_table(policy)
    if not hasattr(policy, "items"):
        raise TypeError(
            f"a policy is a dictionary, a file or OpenSpiel's, not {type(policy).__name__}"
        )
    states: dict[str, Any] = {}
    for name, given in policy.items():
        word, row = str(name), as_row(name, given)
        if tree and (state := game._numbers.get(name)) is not None:
            word, row = game._word(state), tree.with_labels(name, row, game._actions(state))
        states[word] = row if isinstance(row, list) else {str(a): p for a, p in row.items()}
    if not states:
        raise Error(f"the policy has no state of {game.name}")
    return json.dumps({"states": states})


def as_row(name: object, row: Any) -> dict[Any, float] | list[float]:
    """A dictionary or pairs as probabilities by action, and anything else in its order."""
    try:
        if hasattr(row, "items") or all(isinstance(each, tuple | list) for each in row):
            return {action: float(chance) for action, chance in dict(row).items()}
        return [float(chance) for chance in row]
    except (TypeError, ValueError) as error:
        raise Error(f"state {name!r} needs probabilities, by action or in a list") from error
