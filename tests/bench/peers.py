# SPDX-License-Identifier: GPL-3.0-or-later
"""Times a peer, and prints microseconds as JSON. Usage: peers.py PEER|SAMPLING GAME"""

import json
import sys
import time
from collections.abc import Callable
from typing import Any

GAMES = {
    "leduc": "leduc_poker",
    "goofspiel": "goofspiel(imp_info=True,num_cards=5,points_order=descending)",
    "random-goofspiel": "goofspiel(imp_info=True,num_cards=4,points_order=random)",
    "liars-dice": "liars_dice",
}

Work = Callable[[], object]


def microseconds_per_call(work: Work) -> float:
    """The fastest of several spells, as in stopwatch.h."""
    spells: list[float] = []
    began = time.perf_counter()
    while len(spells) < 8 and (len(spells) < 3 or time.perf_counter() - began < 2):
        start, calls = time.perf_counter(), 0
        while (elapsed := time.perf_counter() - start) < 0.1:
            work()
            calls += 1
        spells.append(1e6 * elapsed / calls)
    return min(spells)


def open_spiel(game: Any) -> tuple[Work, Work]:
    import pyspiel

    solver = pyspiel.CFRSolver(game)
    return (
        solver.evaluate_and_update_policy,
        lambda: pyspiel.exploitability(game, solver.average_policy()),
    )


def liteefg(game: Any) -> tuple[Work, Work]:
    import LiteEFG
    from LiteEFG.baselines import CFR

    environment = LiteEFG.OpenSpielEnv(game, traverse_type="Enumerate")
    graph = CFR.graph()
    environment.set_graph(graph)

    def iterate() -> None:
        graph.update_graph(environment)
        environment.update_strategy(graph.current_strategy())

    return iterate, lambda: environment.exploitability(graph.current_strategy(), "avg-iterate")


def time_solver(kind: str, game: str) -> dict[str, float]:
    """One of OpenSpiel's other C++ solvers."""
    import pyspiel

    loaded = pyspiel.load_game(game)
    if kind == "none":
        work = pyspiel.CFRSolver(loaded).evaluate_and_update_policy
    else:
        work = getattr(pyspiel, f"{kind.title()}SamplingMCCFRSolver")(loaded).run_iteration
    return {"iteration": microseconds_per_call(work)}


def main() -> None:
    if sys.argv[1] in ("none", "external", "outcome"):
        print(json.dumps(time_solver(*sys.argv[1:])))
        return
    import pyspiel

    peer = {"open-spiel": open_spiel, "liteefg": liteefg}[sys.argv[1]]
    iterate, measure = peer(pyspiel.load_game_as_turn_based(GAMES[sys.argv[2]]))
    iteration = microseconds_per_call(iterate)
    print(json.dumps({"iteration": iteration, "exploitability": microseconds_per_call(measure)}))


if __name__ == "__main__":
    main()
