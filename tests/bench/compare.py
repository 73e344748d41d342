# SPDX-License-Identifier: GPL-3.0-or-later
"""What `make bench` runs. Usage: compare.py BUILD-FOLDER [PART]..."""

import json
import os
import shlex
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterable
from functools import partial
from pathlib import Path
from typing import Any

BUILD = Path(sys.argv[1])
PROGRAM = str(BUILD / "regretlab")
LINKS = "link=poly,exp p=1.1,1.5,2,2.5,3"
# Each peer with the update order of its CFR.
PEERS = {"open-spiel": "alternating", "liteefg": "simultaneous"}


def last_record(*call: object, home: Path | None = None) -> dict[str, Any]:
    environment = {**os.environ, "HOME": str(home)} if home else None
    words = [str(word) for word in call]
    done = subprocess.run(words, check=True, capture_output=True, text=True, env=environment)
    return dict(json.loads(done.stdout.splitlines()[-1]))


def timings(game: str, update: str) -> dict[str, Any]:
    return last_record(BUILD / "tests/bench/timings", game, update)


def row(*cells: object) -> None:
    print("| " + " | ".join(str(cell) for cell in cells) + " |", flush=True)


def header(*cells: str) -> None:
    print()
    row(*cells)
    row(*["---"] * len(cells))


def installed(folder: Path, peers: Iterable[str]) -> list[str]:
    if not (folder / "bin/pip").exists():
        subprocess.run([sys.executable, "-m", "venv", folder], check=False)
    if not (folder / "bin/pip").exists():
        return []
    install = [str(folder / "bin/pip"), "install", "--quiet"]
    return [peer for peer in peers if subprocess.run([*install, peer], check=False).returncode == 0]


def tabular() -> None:
    folder = BUILD / "peers"
    peers = installed(folder, PEERS)
    script = Path(__file__).with_name("peers.py")
    header("Tabular, µs", "regretlab", "OpenSpiel", "LiteEFG", "Beside the faster")
    for game in ("leduc", "goofspiel", "random-goofspiel", "liars-dice"):
        ours = {update: timings(game, update) for update in PEERS.values()}
        theirs = {
            peer: last_record(folder / "bin/python", script, peer, game, home=folder)
            for peer in peers
        }
        for work in ("iteration", "exploitability"):
            cells = [f"{theirs[p][work]:,.0f}" if p in theirs else "will not install" for p in PEERS]
            faster = min(theirs, key=lambda peer: theirs[peer][work], default=None)
            own = ours[PEERS[faster or "liteefg"]][work]
            ratio = f"{theirs[faster][work] / own:,.0f}×" if faster else "-"
            row(f"{game}, {work}", f"{own:,.1f}", *cells, ratio)


def resources(commands: str) -> tuple[float, float]:
    """The seconds and the peak megabytes of a script."""
    start = time.perf_counter()
    child = subprocess.Popen([PROGRAM, "-c", commands], stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(child.pid, 0)
    child.returncode = os.waitstatus_to_exitcode(status)
    if child.returncode:
        raise RuntimeError(f"failed: {commands}")
    return time.perf_counter() - start, usage.ru_maxrss / 1024


def seconds_of_script(commands: str) -> float:
    return resources(commands)[0]


def fastest(*timers: Callable[[], float]) -> list[float]:
    """The least time of each. They take turns, and short ones take more, so that a busy spell of
    the machine cannot fall on one side alone.
    """
    rounds: list[list[float]] = []
    enough = time.perf_counter() + 12
    while len(rounds) < 3 or time.perf_counter() < enough:
        rounds.append([timer() for timer in timers])
    return [min(column) for column in zip(*rounds)]


def microseconds(iterations: int, *scripts: str) -> list[float]:
    """An iteration of each script, where {} is the count, without the setting up."""
    jobs = [text.format(n) for text in scripts for n in (1, iterations + 1)]
    best = fastest(*(partial(seconds_of_script, job) for job in jobs))
    return [1e6 * (long - short) / iterations for short, long in zip(best[::2], best[1::2])]


def features() -> None:
    header("One core, µs an iteration", "Partitions", "Alone", "Each of ten links in a sweep")
    for game, partitions, taus, iterations in (
        ("leduc", 30, "0.01,0.05,0.1,0.5,1", 20000),
        ("goofspiel", 50, "0.1,0.5,1,5,10", 10000),
        ("random-goofspiel", 90, "0.01,0.05,0.1,0.5,1", 10000),
    ):
        start = f"load {game}; set threads 1 partitions {partitions}"
        (alone,) = microseconds(iterations, f"{start}; step {{}}")
        (swept,) = microseconds(iterations // 2, f"{start}; sweep {LINKS} tau={taus} iterations={{}}")
        row(game, partitions, f"{alone:.1f}", f"{swept / 10:.1f}")


def typed() -> None:
    header("One core, µs an iteration", "Typed", "Built in", "Ratio")
    links = ("exp((r-top)/tau)", "exp")
    scripts = [f"load leduc; set threads 1 partitions 30 link {link}; step {{}}" for link in links]
    own, built_in = microseconds(20000, *scripts)
    row("leduc, 30 partitions, softmax", f"{own:.1f}", f"{built_in:.1f}", f"{own / built_in:.2f}×")


def threads() -> None:
    header("µs an iteration", "Two threads", "One", "Ratio")
    for game, settings, iterations in (
        ("goofspiel cards=6", "algorithm cfr", 4000),
        ("goofspiel cards=6", "algorithm cfr+", 3000),
        ("random-goofspiel", "partitions 90", 10000),
    ):
        scripts = [f"load {game}; set {settings} threads {n}; step {{}}" for n in (2, 1)]
        two, one = microseconds(iterations, *scripts)
        row(f"{game}, {settings}", f"{two:,.0f}", f"{one:,.0f}", f"{one / two:.2f}×")


def records(commands: str) -> str:
    words = [PROGRAM, "--format", "json", "-c", commands]
    return subprocess.run(words, check=True, capture_output=True, text=True).stdout


def iteration_of(game: str, count: int, iterations: int) -> float:
    """Microseconds on `count` threads, by the run's own clock, which leaves out measuring."""
    script = f"load {game}; set threads {count}; step {iterations}"
    seconds = last_record(PROGRAM, "--format", "json", "-c", script)["seconds"]
    return 1e6 * float(seconds) / iterations


def public_iterations() -> None:
    header("µs an iteration", "Iterations", "One thread", "Two", "Ratio")
    for game, iterations in (
        ("leduc merge=on", 10000),
        ("leduc ranks=13 merge=on", 1000),
        ("liars-dice", 1000),
        ("leduc ranks=100", 50),
        ("liars-dice dice=2 sides=4", 100),
        ("liars-dice dice=2 sides=5", 10),
    ):
        one, two = fastest(*(partial(iteration_of, game, n, iterations) for n in (1, 2)))
        row(game, f"{iterations:,}", f"{one:,.1f}", f"{two:,.1f}", f"{one / two:.2f}×")


def best_resources(commands: str) -> tuple[float, float]:
    """The least seconds and the most megabytes of three runs."""
    seconds, megabytes = zip(*(resources(commands) for _ in range(3)))
    return min(seconds), max(megabytes)


def public() -> None:
    public_iterations()
    header("Script", "Seconds", "Peak MB")
    for commands in (
        "load liars-dice dice=2 sides=4",
        "load liars-dice dice=2 sides=4; step 1000",
        "load liars-dice dice=2 sides=5; step 20",
        "load leduc ranks=1000; set threads 1; status",
        "load liars-dice dice=2; set threads 1; status",
    ):
        seconds, megabytes = best_resources(commands)
        row(f"`{commands}`", f"{seconds:.3f}", f"{megabytes:.0f}")


def mean_of_seeds(script: str) -> dict[str, float]:
    """On one core, with seeds 1 to 3 in place of {}. `whole` is the program's processor time."""
    runs = []
    for seed in (1, 2, 3):
        words = [PROGRAM, "--format", "json", "-c", "set threads 1; " + script.format(seed)]
        child = subprocess.Popen(words, stdout=subprocess.PIPE, text=True)
        assert child.stdout
        run = json.loads(child.stdout.readlines()[-1])
        usage = os.wait4(child.pid, 0)[2]
        runs.append({**run, "whole": usage.ru_utime + usage.ru_stime, "peak": usage.ru_maxrss})
    keys = ("exploitability", "parameters", "memory", "seconds", "whole", "peak")
    return {key: sum(run[key] for run in runs) / len(runs) for key in keys}


def tableless() -> None:
    figures = "Exploitability × 1000", "Parameters", "Memory, MB", "Peak MB"
    header("Game", "Settings", "Iterations", *figures, "µs an iteration", "Seconds in all")
    leduc, dice, off = "leduc ranks=1000", "liars-dice dice=2 sides=5", "table off features "
    for game, settings, iterations in (
        (leduc, "sampling external", 1000000),
        (leduc, off + "bin(card,30)*pair*betting", 1000000),
        ("leduc ranks=100", off + "bin(card,30)*pair*betting", 1000000),
        (leduc, off + "bin(card,10)*pair*betting+bin(card,30)*round", 100000),
        (leduc, "table off fit tree leaves 128", 200000),
        (leduc, "table off fit network", 100000),
        (dice, "sampling external", 100000),
        (dice, off + "die*bid*previous", 100000),
        ("liars-dice dice=2", off + "die*bid*previous", 100000),
    ):
        run = mean_of_seeds(f"load {game}; set seed {{}} {settings}; step {iterations}")
        sizes = f"{run['parameters']:,.0f}", f"{run['memory'] / 1e6:.2f}", f"{run['peak'] / 1024:.0f}"
        times = f"{1e6 * run['seconds'] / iterations:.1f}", f"{run['whole']:.1f}"
        row(game, f"`{settings}`", f"{iterations:,}", f"{1000 * run['exploitability']:,.1f}", *sizes, *times)


def deep() -> None:
    header("Deep CFR in Leduc, 10,000 traversals", "mbb/hand", "Seconds")
    own = mean_of_seeds("load leduc; set seed {} table off fit network; step 10000")
    row("regretlab", f"{1000 * own['exploitability']:.0f}", f"{own['whole']:.2f}")
    needs = ["open-spiel", "torch", "dm-tree"]
    if installed(BUILD / "peers", needs) != needs:
        return
    peer = BUILD / "peers/bin/python", Path(__file__).with_name("deep_cfr.py")
    runs = [last_record(*peer, seed, 10000, 64, 0.003, 300) for seed in (1, 2, 3)]
    gap, seconds = (sum(run[key] for run in runs) / 3 for key in ("exploitability", "seconds"))
    row("OpenSpiel", f"{1000 * gap:.0f}", f"{seconds:.0f}")


def estimators() -> None:
    header("One core, µs an iteration", "regretlab", "scikit-learn", "Ratio")
    folder, start = BUILD / "peers", "load leduc; set threads 1 fit"
    if installed(folder, ["scikit-learn"]):
        states = [json.loads(line) for line in records("load leduc; states").splitlines()]
        inspect = "".join(f"inspect {state['state']};" for state in states if "state" in state)
        regrets = folder / "regrets.json"
        regrets.write_text(records(f"{start} tree; attributes; step 1000; {inspect}"))
        script = Path(__file__).with_name("sklearn_trees.py")
        theirs = last_record(folder / "bin/python", script, regrets)["iteration"]
        (ours,) = microseconds(2000, f"{start} tree; step {{}}")
        work = "leduc, trees of 32 leaves, beside scikit-learn's six fits"
        row(work, f"{ours:,.0f}", f"{theirs:,.0f}", f"{theirs / ours:.1f}×")
    header("Game", "States", "Tree, ns a state", "Peak MB", "Network, ns a state", "Peak MB")
    for game in ("leduc", "leduc ranks=13", "goofspiel", "goofspiel cards=6"):
        count, cells = json.loads(records(f"load {game}; status").splitlines()[-1])["states"], []
        for fit, budget in (("tree", 2000000), ("network", 500000)):
            text = f"load {game}; set threads 1 fit {fit}; step {{}}"
            (each,) = microseconds(budget // count, text)
            cells += [f"{1000 * each / count:,.0f}", f"{resources(text.format(2))[1]:.0f}"]
        row(game, f"{count:,}", *cells)


def sampling() -> None:
    header("One core, µs an iteration", "regretlab", "OpenSpiel", "Ratio", "Peak MB")
    folder, script = BUILD / "peers", Path(__file__).with_name("peers.py")
    for players, kind, iterations in installed(folder, ["open-spiel"]) and (
        (2, "external", 1000000),
        (2, "outcome", 2000000),
        (3, "none", 200),
    ):
        game = f"leduc players={players}"
        text = f"load {game}; set threads 1 update alternating sampling {kind}; step {{}}"
        (ours,) = microseconds(iterations, text)
        peer = last_record(folder / "bin/python", script, kind, f"leduc_poker(players={players})")
        times = f"{ours:,.2f}", f"{peer['iteration']:,.1f}", f"{peer['iteration'] / ours:,.0f}×"
        row(f"{game}, sampling {kind}", *times, f"{resources(text.format(99))[1]:.0f}")


def seconds_of_highs(game: str, value: float) -> float:
    peer = last_record(BUILD / "peers/bin/python", Path(__file__).with_name("highs.py"), game)
    assert abs(value - peer["value"]) < 1e-4
    return float(peer["seconds"])


def exact() -> None:
    """For each game, the best algorithm at its defaults, and then the best settings found."""
    header("Seconds to 1e-6", "Algorithm", "Iterations", "regretlab", "HiGHS", "Ratio")
    if len(installed(BUILD / "peers", ["scipy", "open-spiel"])) < 2:
        return
    for game, algorithm, policy in (
        ("leduc", "rtcfr+", "current"),
        ("leduc", "rtcfr+ mu 0.0005", "current"),
        ("liars-dice", "dcfr", ""),
        ("liars-dice", "dcfr alpha 1.3 gamma 10", ""),
    ):
        idle = f"load {game}; set threads 1 algorithm {algorithm}"
        text = f"{idle}; run until 1e-6 {policy}"
        end = json.loads(records(text).splitlines()[-1])
        theirs, whole, loading = fastest(
            partial(seconds_of_highs, game, end["value"]),
            partial(seconds_of_script, text),
            partial(seconds_of_script, idle),
        )
        times = f"{whole - loading:.3f}", f"{theirs:.3f}", f"{theirs / (whole - loading):.2f}×"
        row(game, algorithm, f"{end['iteration']:,}", *times)


def solve() -> None:
    header("Seconds to solve", "regretlab", "HiGHS", "Ratio", "Exploitability")
    has_peer = len(installed(BUILD / "peers", ["scipy", "open-spiel"])) == 2
    for game in ("leduc", "goofspiel", "liars-dice"):
        idle, text = f"load {game}", f"load {game}; solve"
        found = json.loads(records(text).splitlines()[-1])
        peer = [partial(seconds_of_highs, game, found["value"])] if has_peer else []
        whole, loading, *theirs = fastest(
            partial(seconds_of_script, text), partial(seconds_of_script, idle), *peer
        )
        ours = whole - loading
        beside = (f"{theirs[0]:.3f}", f"{theirs[0] / ours:.2f}×") if theirs else ("-", "-")
        row(game, f"{ours:.3f}", *beside, f"{found['exploitability']:.1g}")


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
    header("Whole program", "Seconds", "Beside", "Ratio")
    sweep = f"sweep game=leduc {LINKS} tau=0.01,0.05,0.1,0.5,1 "
    sweep += "partitions=30 seed=1..4 iterations=3000 threads="
    two, one = fastest(*(partial(seconds_of_script, f"{sweep}{count}") for count in (2, 1)))
    row("Sweep on two threads, and on one", f"{two:.2f}", f"{one:.2f}", f"{one / two:.2f}×")
    live = "load leduc; set partitions 30; watch Ks:r; run 50k"
    shown, plain = fastest(partial(seconds_on_screen, live), partial(seconds_of_script, live))
    ratio = f"{plain / shown:.2f}×"
    row("Run on the screen, and in a script", f"{shown:.2f}", f"{plain:.2f}", ratio)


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


def python() -> None:
    folder = BUILD / "peers"
    header("Leduc, step 10k, ms", "Python", "Program", "Ratio")
    if not installed(folder, [str(Path(__file__).resolve().parents[2] / "src/python")]):
        row("the package will not install", "-", "-", "-")
        return
    script = Path(__file__).with_name("python_steps.py")
    ours, stepping, loading = fastest(
        lambda: float(last_record(folder / "bin/python", script)["seconds"]),
        partial(seconds_of_script, "load leduc; step 10k"),
        partial(seconds_of_script, "load leduc"),
    )
    theirs = stepping - loading
    row("with its curve", f"{1e3 * ours:.1f}", f"{1e3 * theirs:.1f}", f"{ours / theirs:.2f}×")


def main() -> None:
    every = (tabular, features, typed, threads, estimators, sampling, exact, solve)
    every += (public, tableless, deep, whole, scale, python)
    parts = {part.__name__: part for part in every}
    for name in sys.argv[2:] or parts:
        parts[name]()


if __name__ == "__main__":
    main()
