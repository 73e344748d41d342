# SPDX-License-Identifier: GPL-3.0-or-later
"""Installing into a fresh environment. With REGRETLAB_LIBRARY set, only one test compiles."""

import os
import subprocess
import sys
import tarfile
import venv
from pathlib import Path

import pytest

PACKAGE = Path(__file__).resolve().parents[1]
PROJECT = PACKAGE.parents[1]
SOLVE = "import regretlab as r; print(r.Solver(r.Game('leduc')).step(1000).exploitability.hex())"


def run(*words):
    done = subprocess.run(words, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def exploitability_after_installing(what):
    venv.create("fresh")
    python = Path("fresh/bin/python").absolute()
    run(sys.executable, "-m", "pip", "--python", python, "install", "--no-compile", what)
    return float.fromhex(run(python, "-I", "-c", SOLVE))


@pytest.fixture
def expected(workbench):
    return workbench("load leduc; step 1000; status", "status")[-1]["exploitability"]


def test_a_wheel_from_the_sdist_gives_the_programs_bits(expected):
    run(sys.executable, "-m", "build", "--no-isolation", "--outdir", "dist", PACKAGE)
    (wheel,), (sdist,) = Path("dist").glob("*.whl"), Path("dist").glob("*.tar.gz")
    assert exploitability_after_installing(wheel) == expected
    with tarfile.open(sdist) as archive:
        names = {name.partition("/c/")[2] for name in archive.getnames()}
    assert {"src/learn/iterate.c", "src/learn/solver.h", "include/regretlab/solver.h"} <= names


def test_a_git_url_gives_the_programs_bits(expected, monkeypatch):
    repository = Path("repository.git").absolute()
    run("git", "init", "--bare", repository)
    git = ["git", "-C", PROJECT, f"--git-dir={repository}", f"--work-tree={PROJECT}"]
    run(*git, "add", "LICENSE", "Makefile.am", "configure.ac", "include", "src")
    run(*git, "-c", "user.name=Test", "-c", "user.email=", "commit", "--no-gpg-sign", "-m", "Copy")
    monkeypatch.delenv("REGRETLAB_LIBRARY", raising=False)
    monkeypatch.setenv("CFLAGS", "-O0")  # which is quick, and must not change the bits
    url = f"git+{repository.as_uri()}#subdirectory=src/python"
    assert exploitability_after_installing(url) == expected


def test_a_missing_system_package_is_named():
    environment = {**os.environ, "PKG_CONFIG_LIBDIR": os.devnull, "PKG_CONFIG_PATH": ""}
    environment.pop("REGRETLAB_LIBRARY", None)
    call = [sys.executable, "-m", "build", "--no-isolation", "--wheel", "--outdir", "dist", PACKAGE]
    done = subprocess.run(call, capture_output=True, text=True, env=environment)
    assert done.returncode != 0
    assert "libgsl-dev libjansson-dev libzip-dev libexpat1-dev" in done.stdout + done.stderr


def test_the_sources_do_not_hide_the_package(monkeypatch, expected):
    monkeypatch.chdir(PACKAGE)
    assert float.fromhex(run(sys.executable, "-c", SOLVE)) == expected
