#!/usr/bin/env python3
# SPDX-License-Identifier: GPL-3.0-or-later
"""Each of the README's things to try does the same after the demo, a lesson or any other one."""

import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

PROGRAM, SOURCE = os.environ["REGRETLAB"], Path(os.environ["REGRETLAB_SOURCE"])
MARK = "Now the recipe."
VARYING = {"run", "name", "label", "seconds"}


def shortened(script):
    """What a script leaves behind depends on neither its iterations nor its partitions."""
    script = re.sub(r"\b(run |step |iterations=)(\d+k|\d{3,})\b", r"\g<1>20", script)
    return re.sub(r"\b(partitions[ =])\d\d\b", r"\g<1>3", script)


def smaller(script):
    return re.sub(r"\branks=\d{3,}", "ranks=4", script)


def recipes():
    section = (SOURCE / "README.md").read_text().split("## Things to try")[1].split("\n## ")[0]
    typed = re.findall(r"^\|[^|`]*\| `([^`]*)`", section, re.M)
    own = "games/smuggler.efg; run 20"
    return [smaller(shortened(text)).replace("FILE", own) for text in typed]


def outcome(earlier, recipe):
    """The figures and settings of each run that the recipe reports."""
    words = [PROGRAM, "--format", "json", *earlier, "-c", f"say {MARK}; {recipe}; status"]
    done = subprocess.run(words, stdin=subprocess.DEVNULL, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    assert "takes effect only" not in done.stdout, "a stray warning"
    records = map(json.loads, done.stdout.split(MARK)[1].splitlines()[1:])
    return [
        {key: value for key, value in record.items() if key not in VARYING}
        for record in records
        if record["type"] in ("status", "ranking")
    ]


def cases():
    """The demo and the lessons only borrow the settings, so after them none need be put back."""
    scripts = sorted(Path("examples").glob("lessons/*.rgl"))
    borrowers = [["-c", "demo"], ["examples/demo.rgl"], ["-c", "source demo.rgl"]]
    borrowers += [["-c", f"lesson {number + 1}"] for number in range(len(scripts))]
    borrowers += [[str(script)] for script in scripts]
    assert len(recipes()) >= 5
    assert scripts
    if os.environ.get("REGRETLAB_SKIP_LONG_RUNS"):
        borrowers = borrowers[:2]
    for turn, recipe in enumerate(recipes()):
        expected = outcome([], recipe)
        for earlier in borrowers[turn % 3 :: 3]:
            yield earlier, recipe.removeprefix("set defaults; "), expected
        for other in recipes():
            yield ["examples/demo.rgl", "-c", other], recipe, expected


def main():
    passed = failed = 0
    with tempfile.TemporaryDirectory() as scratch:
        os.chdir(scratch)
        os.environ.update(XDG_STATE_HOME=scratch, REGRETLAB_EXAMPLES=f"{scratch}/examples")
        for folder in ("examples/lessons", "examples/games"):
            os.makedirs(folder)
        for file in (SOURCE / "examples").glob("games/*"):
            shutil.copyfile(file, file.relative_to(SOURCE))
        for script in [SOURCE / "examples/demo.rgl", *SOURCE.glob("examples/lessons/*.rgl")]:
            script.relative_to(SOURCE).write_text(smaller(shortened(script.read_text())))
        for earlier, recipe, expected in cases():
            try:
                assert outcome(earlier, recipe) == expected, "other results"
                passed += 1
            except AssertionError as problem:
                failed += 1
                print(f"FAILED: {recipe} after {earlier}: {problem}")
    print(f"{passed} passed, {failed} failed")
    return failed > 0


sys.exit(main())
