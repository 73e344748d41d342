#!/usr/bin/env python3
# SPDX-License-Identifier: GPL-3.0-or-later
"""Takes a Kuhn poker policy from regretlab to OpenSpiel, and another one back.

Needs `pip install open-spiel`. Usage: openspiel_policy.py [PATH-TO-REGRETLAB]

This goes through the program and its files. The package in src/python does the same for any of
OpenSpiel's games, with Game.from_openspiel(), to_openspiel() and evaluate().
"""

import json
import math
import subprocess
import sys
import tempfile
from pathlib import Path

import pyspiel
from open_spiel.python import policy
from open_spiel.python.algorithms import cfr, exploitability

ACTIONS = ("pass", "bet")


def state_name(openspiel_name: str) -> str:
    """OpenSpiel's 2pb is regretlab's K:pb."""
    return f"{'JQK'[int(openspiel_name[0])]}:{openspiel_name[1:]}"


def exploitability_in_regretlab(program: str, commands: str) -> float:
    call = [program, "--format", "json", "-c", f"load kuhn; {commands}"]
    lines = subprocess.run(call, check=True, capture_output=True, text=True).stdout.splitlines()
    records = [json.loads(line) for line in lines]
    return [record["exploitability"] for record in records if "exploitability" in record][-1]


def to_openspiel(program: str, game: pyspiel.Game, file: Path) -> tuple[float, float]:
    ours = exploitability_in_regretlab(program, f'step 1000; export policy "{file}"')
    states = json.loads(file.read_text(encoding="utf-8"))["states"]
    table = policy.TabularPolicy(game)
    for name in table.state_lookup:
        table.policy_for_key(name)[:] = [states[state_name(name)][action] for action in ACTIONS]
    return ours, exploitability.exploitability(game, table)


def from_openspiel(program: str, game: pyspiel.Game, file: Path) -> tuple[float, float]:
    solver = cfr.CFRSolver(game)
    for _ in range(100):
        solver.evaluate_and_update_policy()
    table = solver.average_policy()
    states = {name: list(table.policy_for_key(name)) for name in table.state_lookup}
    file.write_text(json.dumps(states), encoding="utf-8")
    ours = exploitability_in_regretlab(program, f'evaluate "{file}"')
    return ours, exploitability.exploitability(game, table)


def main() -> int:
    program = sys.argv[1] if len(sys.argv) > 1 else "regretlab"
    game = pyspiel.load_game("kuhn_poker")
    agree = True
    with tempfile.TemporaryDirectory() as folder:
        for direction in (to_openspiel, from_openspiel):
            ours, theirs = direction(program, game, Path(folder) / "policy.json")
            print(f"{direction.__name__}: regretlab {ours:.12f}, OpenSpiel {theirs:.12f}")
            agree &= math.isclose(ours, theirs, rel_tol=1e-9)
    return 0 if agree else 1


if __name__ == "__main__":
    sys.exit(main())
