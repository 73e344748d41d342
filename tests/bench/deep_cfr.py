# SPDX-License-Identifier: GPL-3.0-or-later
"""Runs OpenSpiel's Deep CFR in Leduc on one core: deep_cfr.py SEED TRAVERSALS UNITS RATE STEPS."""

import json
import sys
import time

import pyspiel
import torch
from open_spiel.python import policy
from open_spiel.python.algorithms import exploitability
from open_spiel.python.pytorch.deep_cfr import DeepCFRSolver

ITERATIONS = 100
BATCH = 256


def main() -> None:
    seed, traversals, units = (int(word) for word in sys.argv[1:4])
    rate, steps = float(sys.argv[4]), int(sys.argv[5])
    torch.set_num_threads(1)
    game = pyspiel.load_game("leduc_poker")
    solver = DeepCFRSolver(
        game,
        policy_network_layers=(units,),
        advantage_network_layers=(units,),
        num_iterations=ITERATIONS,
        num_traversals=traversals // ITERATIONS,
        learning_rate=rate,
        batch_size_advantage=BATCH,
        batch_size_strategy=BATCH,
        memory_capacity=100_000,
        policy_network_train_steps=3000,
        advantage_network_train_steps=steps,
        seed=seed,
    )
    start = time.process_time()
    solver.solve()
    seconds = time.process_time() - start
    average = policy.tabular_policy_from_callable(game, solver.action_probabilities)
    gap = exploitability.exploitability(game, average)
    print(json.dumps({"seconds": seconds, "exploitability": gap}))


if __name__ == "__main__":
    main()
