# SPDX-License-Identifier: GPL-3.0-or-later
"""From Python's values to the words of the workbench's `set` command."""

import itertools
import os
import re
from collections.abc import Callable, Iterable
from typing import Any

import numpy as np

from regretlab._library import Error, FileName, call, lib, own, remark, to_bytes, to_str

NAMES = {"tau"} | {
    to_str(name)
    for name in itertools.takewhile(bool, map(lib.rgl_settings_name, itertools.count()))
}
LAST_OPTION = re.compile(r""" +([\w-]+)=("[^"]*"|'[^']*'|[^ ]*) *$""")
QUOTED = re.compile(r"""(?<![^ =])(["'])(.*?)\1(?![^ ])""")


def as_word(name: str, value: object) -> str:
    if isinstance(value, bool | np.bool_):
        return "on" if value else "off"
    if isinstance(value, float | np.floating):
        return repr(float(value)).removesuffix(".0")
    if isinstance(value, str | int | np.integer):
        return str(value)
    if isinstance(value, os.PathLike):
        return os.path.join(os.curdir, os.path.expanduser(value))
    if name == "features" and isinstance(value, Iterable):
        return "+".join(value)
    raise TypeError(f"{name} must be text, a number or a bool, not {type(value).__name__}")


def split_spec(words: Iterable[FileName], options: dict[str, Any]) -> tuple[str, dict[str, Any]]:
    """What rgl_game_load() takes, and the settings: those at the end of the words, as in `load`,
    and those among the options.
    """
    parts, settings = [], dict[str, Any]()
    for word in words:
        text = os.path.expanduser(as_word("a game", word))
        if isinstance(word, str):
            text = f" {text}"
            while (last := LAST_OPTION.search(text)) and last[1] in NAMES:
                settings[last[1]] = QUOTED.sub(r"\2", last[2])
                text = text[: last.start()]
            text = QUOTED.sub(r"\2", text).strip()
        parts.append(text)
    for name, value in options.items():
        if name in NAMES:
            settings[name] = value
        elif value is not None:
            parts.append(f"{name}={as_word(name, value)}")
    return " ".join(filter(None, parts)), without_none(settings)


def without_none(values: dict[str, Any]) -> dict[str, Any]:
    return {name: value for name, value in values.items() if value is not None}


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
    return settings


def remark_on_idle(settings: Any, names: Iterable[str]) -> None:
    for name in names:
        try:
            call(lib.rgl_settings_heed, settings, to_bytes(name))
        except Error as idle:
            remark(str(idle), stacklevel=3)
