# SPDX-License-Identifier: GPL-3.0-or-later
"""The README's example, the package's docstring, and the script that goes without the package."""

import doctest
import re
import subprocess
import sys
from pathlib import Path

import pytest

import regretlab

PACKAGE = Path(__file__).resolve().parents[1]


def test_the_readme_leads_to_the_workbench(workbench):
    text = (PACKAGE / "README.md").read_text(encoding="utf-8")
    names = {}
    exec(re.findall(r"```python\n(.*?)```", text, re.DOTALL)[0], names)
    found = workbench(re.findall(r"in the workbench: `(.*?)`", text)[0], "evaluation")[0]
    assert found["exploitability"] == pytest.approx(names["solver"].exploitability)


def test_the_docstring_is_true():
    assert doctest.testmod(regretlab) == (0, 3)


def test_openspiel_policy_needs_no_package(program):
    script = PACKAGE.parents[1] / "examples/openspiel_policy.py"
    without = "import sys; sys.modules['regretlab'] = None\n" + script.read_text(encoding="utf-8")
    output = subprocess.check_output([sys.executable, "-c", without, program], text=True)
    assert output.count("OpenSpiel 0.0") == 2
