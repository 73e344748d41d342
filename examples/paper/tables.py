#!/usr/bin/env python3
# SPDX-License-Identifier: GPL-3.0-or-later
"""Prints the README's tables from the runs of full.rgl. Usage: tables.py runs-*.csv"""

import codecs
import csv
import math
import statistics
import sys
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import chain, zip_longest
from pathlib import Path

SEEDS = range(1, 6)
STUDENT_T = 2.776  # two-sided 95%, with the four degrees of freedom that five seeds give


@dataclass
class Link:
    """The final figures of one link in one game with one partition count, by seed."""

    name: str
    exploitability: dict[int, float] = field(default_factory=dict)
    error: dict[int, float] = field(default_factory=dict)

    def mean(self) -> float:
        return statistics.mean(self.exploitability.values())

    def __str__(self) -> str:
        return f"{self.mean():.3g} ({self.name})"


Links = dict[str, Link]
Grid = dict[tuple[str, int], Links]


def read_rows(path: str) -> Iterator[dict[str, str]]:
    """Takes the file as written, or as a spreadsheet saves it again."""
    data = Path(path).read_bytes()
    wide = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    lines = data.decode("utf-16" if wide else "utf-8-sig", errors="replace").splitlines()
    header = next((i for i, line in enumerate(lines) if "exploitability" in line.lower()), None)
    if header is None:
        raise ValueError(f"{path} has no column named exploitability")
    separator = max(",;\t", key=lines[header].count)
    rows = csv.reader(lines[header:], delimiter=separator, skipinitialspace=True)
    names = [name.strip().lower().replace(" ", "_") for name in next(rows)]
    for row in rows:
        yield {name: cell.strip() for name, cell in zip_longest(names, row, fillvalue="")}


def number(text: str) -> float:
    return float(text.replace(",", "."))


def read_grid(paths: list[str]) -> Grid:
    grid: Grid = defaultdict(dict)
    for row in chain.from_iterable(map(read_rows, paths)):
        if row["status"] != "done" or not number(row["partitions"]):
            continue
        symbol, column = ("p", "p") if row["link"] == "poly" else ("τ", "temperature")
        name, seed = f"{symbol}={number(row[column]):g}", int(number(row["seed"]))
        link = grid[row["game"], int(number(row["partitions"]))].setdefault(name, Link(name))
        link.exploitability[seed] = 1000 * number(row["exploitability"])
        link.error[seed] = number(row["cumulative_error"])
    if not grid:
        raise ValueError("no finished run has partitions")
    for (game, partitions), links in grid.items():
        for link in links.values():
            if set(link.exploitability) != set(SEEDS):
                raise ValueError(f"{game}, {partitions} partitions, {link.name}: needs seeds 1..5")
    return grid


def difference(left: Link, right: Link) -> str:
    """Paired by seed, since links with one seed share their features. Bold if it excludes zero."""
    gaps = [left.exploitability[seed] - right.exploitability[seed] for seed in SEEDS]
    mean = statistics.mean(gaps)
    margin = STUDENT_T * statistics.stdev(gaps) / math.sqrt(len(gaps))
    places = max(0, 1 - math.floor(math.log10(margin))) if margin else 2
    text = f"{mean:.{places}f} ± {margin:.{places}f}".replace("-", "−")
    return f"**{text}**" if abs(mean) > margin else text


def ranked(links: Links, prefix: str = "") -> list[Link]:
    return sorted((link for link in links.values() if link.name.startswith(prefix)), key=Link.mean)


def compare_families(links: Links) -> dict[str, str]:
    polynomial, exponential = ranked(links, "p"), ranked(links, "τ")
    if not polynomial or not exponential:
        raise ValueError("needs runs of both links")
    error = statistics.mean(ranked(links)[0].error.values())
    return {
        "Cumulative error": f"{error:.1e}".replace("e+0", "e").replace("e+", "e"),
        "Best poly": str(polynomial[0]),
        "Best exp": str(exponential[0]),
        "Best exp − best poly": difference(exponential[0], polynomial[0]),
        "Worst exp − best poly": difference(exponential[-1], polynomial[0]),
    }


def compare_powers(links: Links) -> dict[str, str]:
    usual = links["p=2"]
    others = sorted(name for name in links if name.startswith("p") and name != usual.name)
    return {usual.name: f"{usual.mean():.3g}"} | {
        name: difference(links[name], usual) for name in others
    }


def markdown(cells: dict[tuple[str, int], dict[str, str]]) -> str:
    headings = ["Game", "Partitions", *next(iter(cells.values()))]
    rows = [[game, str(count), *row.values()] for (game, count), row in sorted(cells.items())]
    return "".join(f"| {' | '.join(row)} |\n" for row in [headings, ["---"] * len(headings), *rows])


def main() -> None:
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    try:
        grid = read_grid(sys.argv[1:])
        for compare in compare_families, compare_powers:
            table = markdown({place: compare(links) for place, links in grid.items()})
            sys.stdout.buffer.write(f"{table}\n".encode())  # Markdown is UTF-8 in any locale
    except KeyError as missing:
        sys.exit(f"tables.py: these are not the runs of full.rgl: they have no {missing}")
    except (OSError, ValueError) as error:
        sys.exit(f"tables.py: {error}")


if __name__ == "__main__":
    main()
