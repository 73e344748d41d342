#!/usr/bin/env python3
# SPDX-License-Identifier: GPL-3.0-or-later
"""Runs every example in help, the manual, the README and the teacher's guide."""

import json
import os
import re
import shlex
import subprocess
import sys
import tempfile
from pathlib import Path

PROGRAM, SOURCE = os.environ["REGRETLAB"], Path(os.environ["REGRETLAB_SOURCE"])
LONG = re.compile(r"demo|lesson|sweep|\d0k|\dk\b|\d000")

# These take seconds each, and test_findings.sh and test_program.sh run them.
ELSEWHERE = {"demo", "lesson 12"}


def run(words, folder):
    environment = {**os.environ, "HOME": folder, "XDG_STATE_HOME": folder}
    return subprocess.run(
        words, cwd=folder, env=environment, stdin=subprocess.DEVNULL, capture_output=True, text=True
    )


def help_records():
    listed = run([PROGRAM, "--format", "json", "-c", "help; help concepts"], "/").stdout
    return [json.loads(line) for line in listed.splitlines()]


def manual_examples():
    for page in sorted((SOURCE / "man").iterdir()):
        for block in re.findall(r"^\.EX\n(.*?)^\.EE", page.read_text(), re.S | re.M):
            text = block.replace(r"\-", "-").replace(r"\(aq", "'").replace(r"\e", "\\")
            if text.startswith("GAMEDEF"):
                yield "load example.txt", text
            for line in re.findall(r"^regretlab (?:.*\\\n)*.*", text, re.M):
                yield shlex.split(line)[1:], ""


def markdown_examples(commands):
    """Whatever is in backticks and starts with a command, unless it is a bare word or has a blank to fill in."""
    for name in ("README.md", "examples/lessons/README.md"):
        text = (SOURCE / name).read_text()
        lesson = re.search(r"^```\n(# .*?)^```", text, re.S | re.M)
        for span in re.findall(r"(?<!`)`([^`\n]+)`", text):
            first, *rest = span.split()
            if first.endswith("regretlab") and rest:
                yield shlex.split(span)[1:], lesson and lesson[1]
            elif first in commands and rest and "FILE" not in span:
                yield span, lesson and lesson[1]


def main():
    records = help_records()
    commands = {record["command"] for record in records if "command" in record}
    examples = [(text, "") for text in sorted({record["example"] for record in records})]
    examples += [*manual_examples(), *markdown_examples(commands)]
    assert len(examples) > len(commands) + 30
    failed = 0
    for example, file in examples:
        words = ["-c", example] if isinstance(example, str) else example
        if isinstance(example, str) and example in ELSEWHERE:
            continue
        if os.environ.get("REGRETLAB_SKIP_LONG_RUNS") and LONG.search(" ".join(words)):
            continue
        with tempfile.TemporaryDirectory() as folder:
            # What the examples take for granted: unsaved work, a student's policy, the page's file.
            Path(folder, "regretlab").mkdir()
            given = "load kuhn; step; save regretlab/unsaved-1.lab; export policy student.csv"
            run([PROGRAM, "-c", given], folder)
            for name in ("example.txt", "bluff.rgl"):
                Path(folder, name).write_text(file or "")
            for name in ("key.rgl", "quiz.rgl"):
                Path(folder, name).write_text("ask Why? answer=yes\n")
            for name in ("homework", "answers"):
                Path(folder, name).mkdir()
            os.link(Path(folder, "student.csv"), Path(folder, "homework/ana.csv"))
            Path(folder, "answers/ana.csv").write_text("question,answer\n1,yes\n")
            done = run([PROGRAM, *words], folder)
        if done.returncode or "takes effect only" in done.stdout:
            print(f"FAILED: {example}\n{done.stderr}")
            failed += 1
    print(f"{len(examples)} examples, {failed} failed")
    return failed > 0


sys.exit(main())
