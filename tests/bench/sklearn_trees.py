# SPDX-License-Identifier: GPL-3.0-or-later
"""Times scikit-learn's fits to the regrets in regretlab's JSON, and prints microseconds as JSON."""

import json
import sys
from collections import defaultdict
from typing import Any

import numpy
from peers import microseconds_per_call
from sklearn.tree import DecisionTreeRegressor

levels: dict[str, list[str]] = {}
rows: dict[tuple[int, str], list[Any]] = defaultdict(list)
for record in map(json.loads, open(sys.argv[1], encoding="utf-8")):
    if record["type"] == "attribute":
        levels[record["attribute"]] = record["values"]
    elif record["type"] == "action":
        inputs = [levels[name].index(str(value)) for name, value in record["attributes"].items()]
        rows[record["player"], record["action"]].append([*inputs, record["regret"]])
tables = [numpy.array(table) for table in rows.values()]
problems = [(table[:, :-1].astype(numpy.float32), table[:, -1].copy()) for table in tables]


def fit_all() -> None:
    for inputs, regrets in problems:
        DecisionTreeRegressor(max_leaf_nodes=32).fit(inputs, regrets)


print(json.dumps({"iteration": microseconds_per_call(fit_all)}))
