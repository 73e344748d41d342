# SPDX-License-Identifier: GPL-3.0-or-later
"""OpenSpiel's games and policies, beside OpenSpiel's own figures."""

import numpy as np
import pandas as pd
import pyspiel
import pytest
from open_spiel.python.algorithms import cfr
from open_spiel.python.algorithms.exploitability import nash_conv
from open_spiel.python.policy import TabularPolicy, UniformRandomPolicy

from regretlab import Error, Game, Remark, Solver, evaluate, read_policy, to_openspiel, write_policy

GAMES = [
    "sheriff(num_rounds=2,max_bribe=1,max_items=2)",
    "dark_hex(num_rows=2,num_cols=2)",
    "trade_comm(num_items=2)",
    "oshi_zumo(coins=3,size=1,horizon=3)",  # simultaneous
    "first_sealed_auction(players=3,max_value=3)",
    "blotto(coins=3,fields=3,players=3)",  # simultaneous, with three players
]


class AwkwardState(pyspiel.State):
    """Each player picks one of two, unseen. Both call their state the same."""

    NAME = 'a "state", with\ntwo lines; ♠ #1'
    LABELS = ('left, "sharp"', "=right  ♥\n")

    def current_player(self):
        return pyspiel.PlayerId.TERMINAL if self.is_terminal() else len(self.history())

    def is_terminal(self):
        return len(self.history()) == 2

    def _legal_actions(self, player):
        return [0, 2]

    def _apply_action(self, action):
        pass

    def _action_to_string(self, player, action):
        return self.LABELS[action // 2]

    def information_state_string(self, player=None):
        return self.NAME

    def returns(self):
        payoff = {(0, 0): 3, (0, 2): -1, (2, 0): -2, (2, 2): 1}.get(tuple(self.history()), 0)
        return [payoff, -payoff]


class AwkwardGame(pyspiel.Game):
    def __init__(self):
        kind = pyspiel.GameType
        about = kind(
            "awkward",
            "Awkward",
            kind.Dynamics.SEQUENTIAL,
            kind.ChanceMode.DETERMINISTIC,
            kind.Information.IMPERFECT_INFORMATION,
            kind.Utility.ZERO_SUM,
            kind.RewardModel.TERMINAL,
            max_num_players=2,
            min_num_players=2,
            provides_information_state_string=True,
            provides_information_state_tensor=False,
            provides_observation_string=False,
            provides_observation_tensor=False,
        )
        sizes = pyspiel.GameInfo(
            num_distinct_actions=3,
            max_chance_outcomes=0,
            num_players=2,
            min_utility=-3,
            max_utility=3,
            utility_sum=0,
            max_game_length=2,
        )
        super().__init__(about, sizes, {})

    def new_initial_state(self):
        return AwkwardState(self)


@pytest.mark.parametrize("name", GAMES)
def test_nash_conv_agrees(name):
    theirs = pyspiel.load_game(name)
    game = Game.from_openspiel(theirs)
    uniform = UniformRandomPolicy(theirs)
    expected = nash_conv(theirs, uniform)
    for policy in ("uniform", uniform, pyspiel.UniformPolicy()):
        assert evaluate(game, policy)["nash_conv"] == pytest.approx(expected, abs=1e-12)

    solver = Solver(game, start="random").step(20)
    returned = to_openspiel(game, solver)
    expected = nash_conv(theirs, returned)
    assert expected > 1e-3
    for policy in (solver, solver.policy(), returned):
        assert evaluate(game, policy)["nash_conv"] == pytest.approx(expected, abs=1e-12)


@pytest.mark.parametrize("name", ["liars_dice(dice_sides=2)", GAMES[1]])
def test_a_table_may_have_openspiels_numbers_for_actions(name):
    theirs = pyspiel.load_game(name)
    game = Game.from_openspiel(theirs)
    policy = TabularPolicy(theirs).copy_with_noise(1, 1, np.random.RandomState(1))
    pairs, expected = policy.to_dict(), nash_conv(theirs, policy)
    dictionaries = {state: dict(row) for state, row in pairs.items()}
    whole_rows = {state: policy.policy_for_key(state) for state in pairs}
    for table in (pairs, dictionaries, whole_rows):
        assert evaluate(game, table)["nash_conv"] == pytest.approx(expected)
    with pytest.raises(Error, match="action 99 is not legal"):
        evaluate(game, dictionaries | {next(iter(pairs)): {99: 1}})


def test_a_policy_that_does_not_fit_is_refused(kuhn):
    theirs = pyspiel.load_game("kuhn_poker")
    game = Game.from_openspiel(theirs)
    with pytest.raises(Error, match="no state of kuhn_poker"):
        evaluate(game, TabularPolicy(pyspiel.load_game("matrix_rps")))
    with pytest.raises(Error, match="player 2 is missing"):
        evaluate(game, TabularPolicy(theirs, players=[0]))
    with pytest.raises(Error, match="no action 'Fold'"):
        to_openspiel(game, Solver(game).policy() | {"0": {"Fold": 1}})
    with pytest.raises(Error, match="must come from Game.from_openspiel"):
        evaluate(kuhn, pyspiel.UniformPolicy())


def test_names_and_the_tensor_are_kept():
    history = pyspiel.load_game("leduc_poker").new_initial_state()
    for action in (4, 1, 2):
        history.apply_action(action)
    game, name = Game.from_openspiel("leduc_poker"), history.information_state_string()
    assert list(Solver(game).policy(name)[name]) == ["Fold", "Call", "Raise"]
    row = pd.DataFrame(game.states(name)).iloc[0]
    assert row["player"] == 2
    np.testing.assert_array_equal(row.filter(like="x"), history.information_state_tensor())


def test_a_long_tensor_loses_what_says_nothing():
    theirs = pyspiel.load_game("sheriff(num_rounds=1,max_bribe=300,max_items=1)")
    with pytest.warns(Remark, match="only the first 256"):
        frame = pd.DataFrame(Game.from_openspiel(theirs).states()).filter(like="x")
    assert frame.shape[1] == 256
    assert (frame.nunique() > 1).all()


def test_awkward_names_reach_the_workbench(workbench):
    game = Game.from_openspiel(AwkwardGame())
    solver = Solver(game).step(30)
    policy = solver.policy()
    assert list(policy) == [AwkwardState.NAME, f"p2:{AwkwardState.NAME}"]
    returned = to_openspiel(game, policy)
    assert evaluate(game, returned)["gains"] == pytest.approx(solver.status()["gains"])
    game.write("awkward.efg")
    for file in ("policy.csv", "policy.json"):
        write_policy(game, policy, file)
        found = workbench(f"load awkward.efg; evaluate {file}", "evaluation")[0]
        assert found["exploitability"] == pytest.approx(solver.exploitability)
        assert found["reading"] == ""
        for name, row in read_policy(game, file).items():
            assert row == pytest.approx(policy[name])


@pytest.mark.parametrize("name", ["goofspiel(num_cards=3)", GAMES[1], GAMES[2]])
def test_the_workbench_learns_from_the_same_tensor(workbench, name):
    game = Game.from_openspiel(name)
    game.write("game.efg")
    commands = "load game.efg; attributes game-attributes.csv; set fit tree; step 20; status"
    found = workbench(commands, "status")[-1]
    assert found["exploitability"] == Solver(game, fit="tree").step(20).exploitability


def test_a_built_in_game_takes_openspiels_policy(leduc):
    theirs = pyspiel.load_game("leduc_poker")
    solver = pyspiel.CFRSolver(theirs)
    for _ in range(3):
        solver.evaluate_and_update_policy()
    policy = solver.tabular_average_policy()
    with pytest.warns(Remark, match="as OpenSpiel's information states"):
        assert evaluate(leduc, policy)["nash_conv"] == pytest.approx(
            pyspiel.nash_conv(theirs, policy)
        )


def test_kuhn_takes_a_policy_of_openspiels_python(kuhn):
    theirs = pyspiel.load_game("kuhn_poker")
    solver = cfr.CFRSolver(theirs)
    for _ in range(3):
        solver.evaluate_and_update_policy()
    policy = solver.average_policy()
    with pytest.warns(Remark, match="as OpenSpiel"):
        assert evaluate(kuhn, policy)["nash_conv"] == pytest.approx(nash_conv(theirs, policy))


@pytest.mark.parametrize(
    ("name", "message"),
    [("catch", "no information-state strings"), ("liars_dice_ir(dice_sides=3)", "perfect recall")],
)
def test_an_unsuitable_game_is_refused(name, message):
    with pytest.raises(Error, match=message):
        Game.from_openspiel(name)
