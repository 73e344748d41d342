# SPDX-License-Identifier: GPL-3.0-or-later
"""What `make bench` runs. Usage: compare.py BUILD-FOLDER [tabular|regression|whole|scale]..."""

import json
import os
import shlex
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any

BUILD = Path(sys.argv[1])
PROGRAM = str(BUILD / "regretlab")
# Each peer with the update order of its CFR.
PEERS = {"open-spiel": "alternating", "liteefg": "simultaneous"}


def last_record(*call: object, home: Path | None = None) -> dict[str, Any]:
    environment = {**os.environ, "HOME": str(home)} if home else None
    words = [str(word) for word in call]
    done = subprocess.run(words, check=True, capture_output=True, text=True, env=environment)
    return dict(json.loads(done.stdout.splitlines()[-1]))


def timings(game: str, partitions: int, runs: int, update: str = "simultaneous") -> dict[str, Any]:
    return last_record(BUILD / "tests/bench/timings", game, partitions, runs, update)


def row(*cells: object) -> None:
    print("| " + " | ".join(str(cell) for cell in cells) + " |", flush=True)


def header(*cells: str) -> None:
    print()
    row(*cells)
    row(*["---"] * len(cells))


def installed_peers(folder: Path) -> list[str]:
    if not (folder / "bin/pip").exists():
        subprocess.run([sys.executable, "-m", "venv", folder], check=False)
    if not (folder / "bin/pip").exists():
        return []
    install = [str(folder / "bin/pip"), "install", "--quiet"]
    return [peer for peer in PEERS if subprocess.run([*install, peer], check=False).returncode == 0]


def tabular() -> None:
    folder = BUILD / "peers"
    peers = installed_peers(folder)
    script = Path(__file__).with_name("peers.py")
    header("Tabular, µs", "regretlab", "OpenSpiel", "LiteEFG", "Beside the faster", "Target")
    for game in ("leduc", "goofspiel", "random-goofspiel", "liars-dice"):
        ours = {update: timings(game, 0, 1, update) for update in PEERS.values()}
        theirs = {
            peer: last_record(folder / "bin/python", script, peer, game, home=folder)
            for peer in peers
        }
        for work, target in (("iteration", 150), ("exploitability", 20)):
            cells = [f"{theirs[p][work]:,.0f}" if p in theirs else "will not install" for p in PEERS]
            faster = min(theirs, key=lambda peer: theirs[peer][work], default=None)
            own = ours[PEERS[faster or "liteefg"]][work]
            ratio = f"{theirs[faster][work] / own:,.0f}×" if faster else "-"
            row(f"{game}, {work}", f"{own:,.1f}", *cells, ratio, f"{target}×")


def regression() -> None:
    header("f-RCFR, µs", "Iteration per run", "Plain GSL", "Ratio", "Target", "Dense kernel")
    for game, partitions in (("leduc", 30), ("random-goofspiel", 90)):
        # In turn, three times, so that a busy spell of the machine cannot fall on one side alone.
        rounds = [
            (
                last_record(BUILD / "tests/bench/plain_gsl", game, partitions)["step"],
                {runs: timings(game, partitions, runs) for runs in (1, 10)},
            )
            for _ in range(3)
        ]
        plain = min(step for step, _ in rounds)
        for runs, target in ((1, 10), (10, 30)):
            ours = min((own[runs] for _, own in rounds), key=lambda record: record["iteration"])
            limit = max(("memory", "arithmetic"), key=lambda name: ours[f"{name}_limit"])
            share = ours[f"{limit}_limit"] / ours["kernel"]
            row(
                f"{game}, {partitions} partitions, {'ten links' if runs > 1 else 'one run'}",
                f"{ours['iteration']:,.0f}",
                f"{plain:,.0f}",
                f"{plain / ours['iteration']:.1f}×",
                f"{target}×",
                f"{ours['kernels']}, {share:.0%} of the {limit} limit",
            )


def resources(commands: str) -> tuple[float, float]:
    """The seconds and the peak megabytes of a script."""
    start = time.perf_counter()
    child = subprocess.Popen([PROGRAM, "-c", commands], stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(child.pid, 0)
    child.returncode = os.waitstatus_to_exitcode(status)
    if child.returncode:
        raise RuntimeError(f"failed: {commands}")
    return time.perf_counter() - start, usage.ru_maxrss / 1024


def seconds_on_screen(commands: str) -> float:
    with tempfile.TemporaryDirectory() as home:
        tmux = ["tmux", "-u", "-f", "/dev/null", "-S", f"{home}/tmux"]
        program = shlex.join([PROGRAM, "-i", "-c", f"{commands}; quit"])
        signal = shlex.join([*tmux, "wait-for", "-S", "done"])
        inside = f"XDG_STATE_HOME={home} LC_ALL=C.UTF-8 {program}; {signal}; sleep 9"
        start = time.perf_counter()
        subprocess.run([*tmux, "new-session", "-d", "-x", "120", "-y", "40", inside], check=True)
        subprocess.run([*tmux, "wait-for", "done"], check=True)
        seconds = time.perf_counter() - start
        subprocess.run([*tmux, "kill-server"], check=True)
        return seconds


def whole() -> None:
    """Each pair is timed in turn, and the best of three counts."""
    header("Whole program", "Seconds", "Beside", "Ratio", "Target")
    sweep = "sweep game=leduc link=poly,exp p=1.1,1.5,2,2.5,3 tau=0.01,0.05,0.1,0.5,1 "
    sweep += "partitions=30 seed=1..4 iterations=700 threads="
    pairs = [(resources(f"{sweep}2")[0], resources(f"{sweep}1")[0]) for _ in range(3)]
    two, one = (min(column) for column in zip(*pairs))
    row("Sweep on two threads, and on one", f"{two:.2f}", f"{one:.2f}", f"{one / two:.2f}×", "1.8×")
    live = "load leduc; set partitions 30; watch Ks:r; run 15k"
    pairs = [(seconds_on_screen(live), resources(live)[0]) for _ in range(3)]
    shown, plain = (min(column) for column in zip(*pairs))
    ratio = f"{plain / shown:.2f}×"
    row("Run on the screen, and in a script", f"{shown:.2f}", f"{plain:.2f}", ratio, "0.9×")


def scale() -> None:
    header("Script", "Seconds", "Peak MB")
    for commands in (
        "load random-goofspiel; set partitions 120; step",
        "load goofspiel; step 1000",
        "load goofspiel; step 10k",
        "load goofspiel; step 100k",
        "load random-goofspiel; step 1000",
        "load goofspiel cards=6; step 1000",
        "load random-goofspiel cards=5; step 100",
        "load random-goofspiel cards=5; set partitions 100; step 10",
    ):
        seconds, megabytes = resources(commands)
        row(f"`{commands}`", f"{seconds:.2f}", f"{megabytes:.0f}")


def main() -> None:
    parts = {part.__name__: part for part in (tabular, regression, whole, scale)}
    for name in sys.argv[2:] or parts:
        parts[name]()


if __name__ == "__main__":
    main()
