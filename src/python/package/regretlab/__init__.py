# SPDX-License-Identifier: GPL-3.0-or-later
"""CFR and f-RCFR with your own regressor, link or OpenSpiel game, and exact exploitability.

>>> import regretlab
>>> solver = regretlab.Solver(regretlab.Game("kuhn"), algorithm="cfr+")
>>> solver.step(1000).exploitability < 1e-3
True

Start with help(regretlab.Game) and help(regretlab.Solver). Figures are in the game's payoffs, and
players count from 1, as in the workbench.
"""

from regretlab._game import Game
from regretlab._library import Error, Remark
from regretlab._policies import evaluate, read_policy, to_openspiel, write_policy
from regretlab._solver import Solver

__all__ = [
    "Error",
    "Game",
    "Remark",
    "Solver",
    "evaluate",
    "read_policy",
    "to_openspiel",
    "write_policy",
]
