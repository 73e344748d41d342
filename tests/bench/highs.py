# SPDX-License-Identifier: GPL-3.0-or-later
"""Times HiGHS on a game's sequence-form linear program, and prints JSON. Usage: highs.py GAME"""

import json
import sys
import time
from collections import defaultdict
from typing import Any

import numpy as np
import pyspiel
from peers import GAMES
from scipy import optimize, sparse


class SequenceForm:
    """Each player's constraints, and player 1's payoffs. Sequence 0 is the empty one."""

    def __init__(self, game: Any) -> None:
        self.counts = [1, 1]
        self.firsts: list[dict[str, int]] = [{}, {}]
        self.constraints: list[dict[tuple[int, int], float]] = [{(0, 0): 1.0}, {(0, 0): 1.0}]
        self.payoffs: dict[tuple[int, int], float] = defaultdict(float)
        self.walk(game.new_initial_state(), (0, 0), 1.0)

    def first_sequence(self, player: int, name: str, parent: int, width: int) -> int:
        firsts = self.firsts[player]
        if name not in firsts:
            firsts[name] = self.counts[player]
            self.counts[player] += width
            self.constraints[player][len(firsts), parent] = -1
            for action in range(width):
                self.constraints[player][len(firsts), firsts[name] + action] = 1
        return firsts[name]

    def walk(self, state: Any, last: tuple[int, int], chance: float) -> None:
        if state.is_terminal():
            self.payoffs[last] += chance * state.returns()[0]
        elif state.is_chance_node():
            for outcome, probability in state.chance_outcomes():
                self.walk(state.child(outcome), last, chance * probability)
        else:
            player, actions = state.current_player(), state.legal_actions()
            name = state.information_state_string()
            first = self.first_sequence(player, name, last[player], len(actions))
            for own, action in enumerate(actions, first):
                self.walk(state.child(action), (last[0], own) if player else (own, last[1]), chance)


def matrix(entries: dict[tuple[int, int], float]) -> Any:
    return sparse.csr_matrix((list(entries.values()), tuple(zip(*entries))))


def main() -> None:
    """Maximizes v[0] over a plan x and values v, with E x = e and F'v <= A'x."""
    form = SequenceForm(pyspiel.load_game_as_turn_based(GAMES[sys.argv[1]]))
    own, other = (matrix(entries) for entries in form.constraints)
    payoffs = matrix(form.payoffs)
    payoffs.resize(form.counts)
    plans, values = own.shape[1], other.shape[0]
    problem = {
        "c": -np.eye(1, plans + values, plans)[0],
        "A_ub": sparse.hstack([-payoffs.T, other.T]),
        "b_ub": np.zeros(other.shape[1]),
        "A_eq": sparse.hstack([own, sparse.csr_matrix((own.shape[0], values))]),
        "b_eq": np.eye(1, own.shape[0])[0],
        "bounds": [(0, None)] * plans + [(None, None)] * values,
    }
    start = time.perf_counter()
    solution = optimize.linprog(**problem, method="highs")
    print(json.dumps({"seconds": time.perf_counter() - start, "value": -solution.fun}))


if __name__ == "__main__":
    main()
