# SPDX-License-Identifier: GPL-3.0-or-later
"""From Python's values to the words of the workbench's `set` command."""

import itertools
import os
from collections.abc import Callable
from typing import Any

import numpy as np

from regretlab._library import Error, call, lib, own, remark, to_bytes, to_str

NAMES = {"tau"} | {
    to_str(name)
    for name in itertools.takewhile(bool, map(lib.rgl_settings_name, itertools.count()))
}


def as_word(name: str, value: object) -> str:
    if isinstance(value, bool | np.bool_):
        return "on" if value else "off"
    if isinstance(value, float | np.floating):
        return repr(float(value)).removesuffix(".0")
    if isinstance(value, str | int | np.integer):
        return str(value)
    if isinstance(value, os.PathLike):
        return os.path.join(os.curdir, os.path.expanduser(value))
    if name == "features" and isinstance(value, list | tuple):
        return "+".join(value)
    raise TypeError(f"{name} must be text, a number or a bool, not {type(value).__name__}")


def make_settings(values: dict[str, Any], hooks: dict[str, Callable[[Any], None]]) -> Any:
    """An rgl_settings. A hook sets its callback, in place of the value of the same name."""
    settings = own(lib.rgl_settings_new(), lib.rgl_settings_free)

    def refusal(name: str) -> Error | None:
        try:
            if name in hooks:
                hooks[name](settings)
            else:
                word = as_word(name, values[name])
                call(lib.rgl_settings_set, settings, to_bytes(name), to_bytes(word))
        except Error as error:
            return error
        return None

    # One setting may be allowed only beside another, and keywords have no order that matters.
    waiting = list(values)
    while refused := {name: error for name in waiting if (error := refusal(name))}:
        if len(refused) == len(waiting):
            raise refused[waiting[0]]
        waiting = list(refused)
    for name in values:
        try:
            call(lib.rgl_settings_heed, settings, to_bytes(name))
        except Error as idle:
            remark(str(idle), stacklevel=3)
    return settings
