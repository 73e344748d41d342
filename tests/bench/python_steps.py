# SPDX-License-Identifier: GPL-3.0-or-later
"""Times 10,000 iterations in Leduc through the Python package, and prints the seconds as JSON."""

import json
import time

import regretlab

solver = regretlab.Solver(regretlab.Game("leduc"))
start = time.perf_counter()
solver.step(10_000)
print(json.dumps({"seconds": time.perf_counter() - start}))
