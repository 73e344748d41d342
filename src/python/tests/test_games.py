# SPDX-License-Identifier: GPL-3.0-or-later
"""Making games, and the files of games and policies."""

import math
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from regretlab import Error, Game, Remark, Solver, evaluate, read_policy, write_policy

# The row player's equilibrium is (2/5, 3/5), and the value is 1/5.
MATRIX = [[2, -1], [-1, 1]]


def test_words_are_those_of_load():
    assert Game("leduc ranks=4").name == Game("leduc", ranks=4).name == "leduc ranks=4"
    assert repr(Game("kuhn players=3")).endswith("3 players, 48 states>")
    assert Game("leduc", merge=True).num_states == 288
    with_settings = Solver(Game("kuhn link=exp tau=2")).step(9)
    assert with_settings.policy() == Solver(Game("kuhn"), link="exp", tau=2).step(9).policy()


def test_a_games_settings_may_be_quoted_or_keywords():
    expected = Solver(Game("kuhn players=3"), link="max(r, 0)^2", partitions=2).step(9).policy()
    for game in (
        Game('kuhn players=3 link="max(r, 0)^2"  partitions=2 '),
        Game("kuhn partitions=2", "link='max(r, 0)^2'", players=3),
        Game("kuhn", link="max(r, 0)^2", partitions=2, players=3, seed=None),
    ):
        assert Solver(game).step(9).policy() == expected
    with pytest.raises(Error, match="partitions must be"):
        Game("kuhn partitions=-3")


def test_uniform_play_ignores_a_games_settings(kuhn):
    game = Game("kuhn start=random")
    assert evaluate(game, "uniform") == evaluate(kuhn, "uniform") != evaluate(game, Solver(game))
    assert read_policy(game, "uniform") == Solver(game, start=None).policy()


def test_files_and_typed_matrices_say_how_they_were_read():
    Path("row file.csv").write_text("3,0\n5,1\n")
    Path("column").write_text("3,5\n0,1\n")
    specs = [(Path("row file.csv"), Path("column")), ["[[2,-1],[-1,1]]"], ['"row file.csv" column']]
    with pytest.warns(Remark, match="Read as 2×2"):
        games = [Game(*words) for words in specs]
    assert evaluate(games[2], "uniform") == evaluate(games[0], "uniform")
    assert evaluate(games[0], "uniform")["values"] == [2.25, 2.25]
    assert evaluate(games[1], "uniform")["values"] == [0.25, -0.25]


@pytest.mark.parametrize(
    ("word", "message"),
    [("ludec", "leduc"), ("leduc ranks=0", "ranks"), (Path("kuhn"), "No such"), ("a\0", "NUL")],
)
def test_a_wrong_game_has_the_librarys_message(word, message):
    with pytest.raises(Error, match=message):
        Game(word)


@pytest.mark.parametrize(
    "matrix",
    [
        MATRIX,
        np.array(MATRIX, dtype=np.int8),
        np.array(MATRIX, dtype=">f4"),
        np.repeat(np.array(MATRIX, dtype=float), 2, axis=1)[:, ::2],
    ],
)
def test_any_array_is_a_matrix(matrix):
    solver = Solver(Game.from_matrix(matrix), algorithm="cfr+").step(2000)
    assert solver.status()["value"] == pytest.approx(0.2, abs=1e-3)


def test_a_matrix_keeps_its_orientation_and_labels():
    frame = pd.DataFrame([[1, 2, 3], [4, 5, 6]], index=["up", "down"], columns=["l", "m", "r"])
    game = Game.from_matrix(frame, np.asfortranarray(10 * frame.to_numpy()))
    row, column = game.states()["state"]
    assert evaluate(game, {row: {"down": 1}, column: {"l": 1}})["values"] == [4, 40]
    with pytest.raises(Error, match="same labels"):
        Game.from_matrix(frame, frame.iloc[::-1])


@pytest.mark.parametrize(
    "arrays",
    [([1, 2],), ([[]],), ([[1, math.nan]],), ([[1j]],), ([[1, 2]], [[1], [2]]), ([[1]], [[1e300]])],
)
def test_a_wrong_matrix_is_refused(arrays):
    with pytest.raises(Error):
        Game.from_matrix(*arrays)


def test_states_are_columns(leduc):
    frame = pd.DataFrame(leduc.states()).set_index("state")
    assert len(frame) == 936
    assert frame.loc["Ks:rc/Qh", ["player", "card", "betting"]].tolist() == [1, 3, "rc/"]
    assert math.isnan(frame.loc["Ks:r", "board"])


def test_attributes_of_ones_own(kuhn):
    strong = [name.startswith("K") for name in kuhn.states()["state"]]
    game = Game("kuhn", attributes={"strong": strong})
    assert game.states("K:b", "J:")["strong"] == [1, 0]
    pd.DataFrame(game.states())[["state", "strong"]].to_csv("own.csv", index=False)
    twin = Game("kuhn", attributes=Path("own.csv"))
    runs = [Solver(each, features=["strong"]).step(5).policy() for each in (game, twin)]
    assert runs[0] == runs[1]
    with pytest.raises(Error, match="needs 12 numbers"):
        Game("kuhn", attributes={"short": [1]})
    with pytest.raises(Error, match="betting must be numbers"):
        Game("kuhn", attributes=kuhn.states())


def test_attributes_go_by_the_names_of_their_states(kuhn):
    frame = pd.DataFrame(kuhn.states()).sort_values("state")
    frame = frame[["state", "player"]].assign(rank=frame["card"])
    by_name = frame.set_index("state")
    for attributes in (frame, frame.to_dict("list"), by_name, by_name.to_dict()):
        states = Game("kuhn", attributes=attributes).states()
        assert states["rank"] == states["card"]
    some = Game("kuhn", attributes={"own": {"K:b": 7}})
    np.testing.assert_equal(some.states("K:b", "J:")["own"], [7, np.nan])
    with pytest.raises(Error, match="no state 'A:'"):
        Game("kuhn", attributes={"own": {"A:": 7}})


@pytest.mark.parametrize("ending", ["csv", "json"])
def test_the_workbench_opens_what_is_written(leduc, workbench, ending):
    solver = Solver(leduc, fit="tree").step(10)
    assert leduc.write(Path("copy.efg")) == [Path("copy.efg"), Path("copy-attributes.csv")]
    write_policy(leduc, solver, f"policy.{ending}")
    opened = "load copy.efg; attributes copy-attributes.csv"
    found = workbench(f"{opened}; evaluate policy.{ending}", "evaluation")[0]
    assert found["exploitability"] == pytest.approx(solver.exploitability, rel=1e-12)
    copy = Game("copy.efg", attributes="copy-attributes.csv")
    pd.testing.assert_frame_equal(pd.DataFrame(copy.states()), pd.DataFrame(leduc.states()))
    assert read_policy(leduc, f"policy.{ending}")["Ks:r"] == pytest.approx(solver.policy()["Ks:r"])


def test_what_cannot_be_written_leaves_no_file(kuhn):
    for name in ("kuhn.nfg", "kuhn.txt", "absent/kuhn.efg"):
        with pytest.raises(Error):
            kuhn.write(name)
    with pytest.raises(Error, match="too many"):
        Game("leduc ranks=1000").write("large.efg")
    with pytest.raises(Error, match=".csv or .json"):
        write_policy(kuhn, "uniform", "policy.pkl")
    assert not list(Path().iterdir())


def test_kuhns_equilibrium_cannot_be_exploited(kuhn):
    bets = {"J:": 0, "Q:": 0, "K:": 0, "J:pb": 0, "Q:pb": 1 / 3, "K:pb": 1}
    bets |= {"J:p": 1 / 3, "Q:p": 0, "K:p": 1, "J:b": 0, "Q:b": 1 / 3, "K:b": 1}
    found = evaluate(kuhn, {name: {"pass": 1 - bet, "bet": bet} for name, bet in bets.items()})
    assert found["value"] == pytest.approx(-1 / 18)
    assert found["exploitability"] == pytest.approx(0, abs=1e-15)
    with pytest.warns(Remark, match="order pass, bet"):
        by_order = evaluate(kuhn, {name: np.array([1 - bet, bet]) for name, bet in bets.items()})
    assert by_order == found


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"A:": {"bet": 1}}, "no state 'A:'"),
        ({"K:": {"shove": 1}}, "no action 'shove'"),
        ({"K:": 0.5}, "'K:' needs probabilities"),
        ({"K:": {"bet": "always"}}, "'K:' needs probabilities"),
        ({"K:": {"bet": 0.7}}, "sum to 0.7"),
        ({"K:": {"bet": math.nan, "pass": math.nan}}, "K:"),
    ],
)
def test_a_wrong_policy_is_refused(kuhn, change, message):
    with pytest.raises(Error, match=message):
        evaluate(kuhn, Solver(kuhn).policy() | change)


def test_missing_states_are_uniform_only_if_asked(kuhn):
    solver = Solver(kuhn)
    first_player = solver.policy("J:", "Q:", "K:", "J:pb", "Q:pb", "K:pb")
    with pytest.raises(Error, match="player 2 is missing"):
        evaluate(kuhn, first_player)
    with pytest.warns(Remark, match="Played uniformly"):
        found = evaluate(kuhn, solver.policy("K:"), missing="uniform")
    assert found["nash_conv"] == pytest.approx(11 / 12)
