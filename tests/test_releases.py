# SPDX-License-Identifier: GPL-3.0-or-later
"""Replays what each release answered and wrote. tests/data/README.md describes the fixtures."""

import csv
import json
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

PROGRAM = Path(os.environ["REGRETLAB"])
RELEASES = sorted(Path(os.environ["REGRETLAB_SOURCE"]).glob("tests/data/release-*"))
PROSE = {"description", "label", "usage", "title", "obstacle", "options", "series"}
# These must be there, with any value.
UNPINNED = PROSE | {"reading", "example", "seconds"}
# A later release may list these in another order.
LISTINGS = {"command", "setting", "game", "lesson", "figure", "key", "concept"}


def is_unpinned(key, value):
    """A release that had cce_gap only for matrices left it empty in other games."""
    return key in UNPINNED or (key == "cce_gap" and value in (None, ""))


def agrees(old, new):
    if isinstance(old, dict):
        if old.get("figure") == "cce_gap":
            old = {key: value for key, value in old.items() if value is not None}
        return isinstance(new, dict) and all(
            key in new and (is_unpinned(key, value) or agrees(value, new[key]))
            for key, value in old.items()
        )
    if isinstance(old, list):
        return isinstance(new, list) and len(old) == len(new) and all(map(agrees, old, new))
    if isinstance(old, (int, float)) and isinstance(new, (int, float)):
        return abs(old - new) <= 1e-6 * max(1, abs(old))
    return old == new


def check_answers(pinned, name, output):
    records = [json.loads(line) for line in output.splitlines()]
    later = iter(records)
    for line in (pinned / "answers" / f"{name}.jsonl").read_text().splitlines():
        old = json.loads(line)
        candidates = records if old["type"] in LISTINGS else later
        is_pinned = old["type"] != "note" and old.get("figure") != "seconds"
        assert not is_pinned or any(agrees(old, new) for new in candidates), line


def read_cell(text):
    try:
        return float(text)
    except ValueError:
        return text


def check_file(old, new):
    """Columns keep their places too, for the scripts that count them."""
    if old.suffix == ".json":
        assert agrees(json.loads(old.read_text()), json.loads(new.read_text()))
        return
    old_rows, new_rows = (list(csv.reader(path.read_text().splitlines())) for path in (old, new))
    header = old_rows[0]
    assert new_rows[0][: len(header)] == header, new_rows[0]
    assert len(old_rows) == len(new_rows)
    for pair in zip(old_rows, new_rows, strict=True):
        cells = (dict(zip(header, map(read_cell, row), strict=False)) for row in pair)
        assert agrees(*cells), pair


def output_of(*words):
    done = subprocess.run(words, capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stderr
    return done.stdout


def replay(pinned, script):
    check_answers(pinned, script.stem, output_of(PROGRAM, "--format", "json", script))


def replay_library(pinned):
    check_answers(pinned, "api", output_of(PROGRAM.parent / "tests/data" / pinned.name / "api"))


def replay_csv():
    commands = "load kuhn; step; step 2; status"
    Path("status.csv").write_text(output_of(PROGRAM, "--format", "csv", "-c", commands))


def replay_release(pinned):
    """Gives the number of checks that passed, and the number that failed."""
    checks = [(replay, pinned, Path(script.name)) for script in sorted(pinned.glob("*.rgl"))]
    checks += [(replay_library, pinned), (replay_csv,)]
    checks += [(check_file, old, Path(old.name)) for old in sorted(pinned.glob("written/*"))]
    failed = 0
    with tempfile.TemporaryDirectory() as scratch:
        os.chdir(scratch)
        os.environ.update(XDG_STATE_HOME=scratch, LC_ALL="C.UTF-8")
        for fixture in pinned.glob("*.*"):
            shutil.copyfile(fixture, fixture.name)
        os.mkdir("regretlab")
        shutil.copyfile("workspace.lab", "regretlab/unsaved-1.lab")
        for check, *arguments in checks:
            try:
                check(*arguments)
            except (AssertionError, OSError) as problem:
                failed += 1
                print("FAILED:", check.__name__, *arguments, problem)
    return len(checks) - failed, failed


def main():
    passed, failed = map(sum, zip(*map(replay_release, RELEASES), strict=True))
    print(f"{passed} passed, {failed} failed")
    return failed > 0


sys.exit(main())
