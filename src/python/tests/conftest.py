# SPDX-License-Identifier: GPL-3.0-or-later
"""The tests are of the installed package. REGRETLAB names the program to compare it with."""

import json
import os
import shutil
import subprocess

import pytest

import regretlab


@pytest.fixture(autouse=True)
def scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("XDG_STATE_HOME", str(tmp_path))


@pytest.fixture(scope="session")
def program():
    found = shutil.which(os.environ.get("REGRETLAB", "regretlab"))
    assert found, "set REGRETLAB to the program's full path"
    return found


@pytest.fixture
def workbench(program):
    """Runs commands, and gives their records of one type."""

    def run(commands, kind):
        call = [program, "--format", "json", "-c", commands]
        done = subprocess.run(call, stdin=subprocess.DEVNULL, capture_output=True, text=True)
        assert done.returncode == 0, done.stderr
        records = map(json.loads, done.stdout.splitlines())
        return [record for record in records if record["type"] == kind]

    return run


@pytest.fixture(scope="session")
def kuhn():
    return regretlab.Game("kuhn")


@pytest.fixture(scope="session")
def leduc():
    return regretlab.Game("leduc")
