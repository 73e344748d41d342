#!/usr/bin/env python3
# SPDX-License-Identifier: GPL-3.0-or-later
"""Prints the README's tables from the runs of study.rgl. Usage: table.py runs-*.csv"""

import csv
import math
import statistics
import sys
from collections import defaultdict

# A parameter is picked on some seeds and judged on others, so that luck cannot flatter it.
PICKING_SEEDS = range(1, 4)
JUDGING_SEEDS = range(4, 14)
STUDENT_T = 2.262  # two-sided 95%, with the nine degrees of freedom that ten seeds give

BySeed = dict[int, float]
ByParameter = dict[str, BySeed]


def family_and_parameter(row: dict[str, str]) -> tuple[str, str]:
    if row["link"] == "poly":
        return "poly", f"p={row['p']}"
    if "sqrt(t)" in row["temperature"]:
        return "exp, rising τ", "τ=" + row["temperature"].replace("*sqrt(t)", "√t")
    return row["link"], f"τ={row['temperature']}"


def read_runs(paths: list[str]) -> dict[str, dict[int, ByParameter]]:
    """The last exploitability of each run in mbb/hand, by family and partitions."""
    runs: dict[str, dict[int, ByParameter]] = defaultdict(lambda: defaultdict(dict))
    for path in paths:
        with open(path, newline="", encoding="utf-8-sig") as file:
            for row in csv.DictReader(file):
                if row["status"] == "done":
                    family, parameter = family_and_parameter(row)
                    by_seed = runs[family][int(row["partitions"])].setdefault(parameter, {})
                    by_seed[int(row["seed"])] = 1000 * float(row["exploitability"])
    return runs


def picked(runs: ByParameter) -> str:
    return min(runs, key=lambda name: statistics.mean(runs[name][s] for s in PICKING_SEEDS))


def judged(runs: ByParameter) -> list[float]:
    return [runs[picked(runs)][seed] for seed in JUDGING_SEEDS]


def interval(values: list[float], sign: str = "") -> str:
    half_width = STUDENT_T * statistics.stdev(values) / math.sqrt(len(values))
    return f"{statistics.mean(values):{sign}.1f} ± {half_width:.1f}"


def print_table(title: str, sizes: list[int], rows: dict[str, list[str]]) -> None:
    print(f"\n| {title} | " + " | ".join(f"{size} partitions" for size in sizes) + " |")
    print("| --- " * (len(sizes) + 1) + "|")
    for name, cells in rows.items():
        print(f"| {name} | " + " | ".join(cells) + " |")


def main() -> None:
    runs = read_runs(sys.argv[1:])
    if "poly" not in runs or "exp" not in runs:
        sys.exit("usage: table.py runs-*.csv, with every file that study.rgl writes")
    sizes = sorted(runs["poly"])
    others = [family for family in runs if family not in ("poly", "exp")]
    means = {
        family: [f"{interval(judged(runs[family][n]))} ({picked(runs[family][n])})" for n in sizes]
        for family in ["poly", "exp", *others]
    }
    print_table("mbb/hand", sizes, means)

    differences: dict[str, list[str]] = defaultdict(list)
    for size in sizes:
        paper = judged(runs["poly"][size] | runs["exp"][size])
        for family in others:
            pairs = zip(judged(runs[family][size]), paper, strict=True)
            differences[family].append(interval([own - best for own, best in pairs], "+"))
    print_table("Minus the paper's better link", sizes, differences)


if __name__ == "__main__":
    main()
