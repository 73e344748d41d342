# SPDX-License-Identifier: GPL-3.0-or-later
"""Holds src/ to the rules in src/README.md, which also gives the order of the folders."""

import graphlib
import re
import sys
from collections.abc import Iterator
from pathlib import Path

SOURCE = Path(__file__).resolve().parent.parent / "src"
FOLDERS = re.findall(r"^\| `(\w+)/` \|", (SOURCE / "README.md").read_text(), re.MULTILINE)
FILES = sorted(SOURCE.glob("*/**/*.[ch]"))


def module(path: Path) -> str:
    return path.relative_to(SOURCE).with_suffix("").as_posix()


def top_folder(path: Path) -> str:
    return path.relative_to(SOURCE).parts[0]


def included(path: Path) -> list[Path]:
    return [SOURCE / name for name in re.findall(r'#include "(\w+/.*)"', path.read_text())]


def misplaced_includes() -> Iterator[str]:
    for path in FILES:
        folder = top_folder(path)
        if folder not in FOLDERS:
            yield f"src/README.md does not list {folder}/"
            continue
        for header in included(path):
            if top_folder(header) not in FOLDERS[: FOLDERS.index(folder) + 1]:
                yield f"{module(path)} includes {module(header)}, from a folder below its own"


def prying() -> Iterator[str]:
    for path in FILES:
        if top_folder(path) != "learn" and SOURCE / "learn/solver.h" in included(path):
            yield f"{module(path)} sees the solver's fields; it should use learn/view.h"


def circles() -> Iterator[str]:
    order: graphlib.TopologicalSorter[str] = graphlib.TopologicalSorter()
    for path in FILES:
        order.add(module(path), *{module(header) for header in included(path)} - {module(path)})
    try:
        order.prepare()
    except graphlib.CycleError as circle:
        yield "modules include each other: " + ", ".join(circle.args[1])


def foreign_declarations() -> Iterator[str]:
    for header in (path for path in FILES if path.suffix == ".h"):
        own = header.with_suffix(".c")
        definitions = own.read_text() if own.exists() else ""
        prototype = r"^(?!static|typedef|_Static_assert)\w[\w *]*?(\w+)\([^{;]*\);"
        for name in re.findall(prototype, header.read_text(), re.MULTILINE):
            if not re.search(rf"^(\w[\w *]*)?\b{name}\(", definitions, re.MULTILINE):
                yield f"{module(header)}.h declares {name}(), which {own.name} does not define"


def main() -> int:
    faults = [*misplaced_includes(), *prying(), *circles(), *foreign_declarations()]
    for fault in faults:
        print(fault, file=sys.stderr)
    return 1 if faults else 0


sys.exit(main())
