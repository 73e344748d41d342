# SPDX-License-Identifier: GPL-3.0-or-later
"""Solves Kuhn poker through the shared library. Usage: from_python.py [PATH-OF-LIBRARY]

This needs nothing but the library. With the package in src/python, it is
regretlab.Solver(regretlab.Game("kuhn"), algorithm="cfr+").step(10000).status()
"""

import sys
from ctypes import CDLL, c_bool, c_char_p, c_double, c_uint64, c_void_p, create_string_buffer
from ctypes.util import find_library
from typing import Any

path = sys.argv[1] if len(sys.argv) > 1 else find_library("regretlab")
if not path:
    sys.exit("libregretlab was not found; give its path")
library = CDLL(path)
error = create_string_buffer(512)  # an rgl_error


def call(name: str, result: Any, *arguments: Any) -> Any:
    """Pointers must go in and come out as c_void_p, or ctypes would cut them to an int."""
    function = getattr(library, name)
    function.restype = result
    answer = function(*arguments)
    if result in (c_void_p, c_bool) and not answer:
        sys.exit(error.value.decode() or "out of memory")
    return c_void_p(answer) if result is c_void_p else answer


game = call("rgl_game_builtin", c_void_p, c_char_p(b"kuhn"), error)
settings = call("rgl_settings_new", c_void_p)
call("rgl_settings_set", c_bool, settings, b"algorithm", b"cfr+", error)
solver = call("rgl_solver_new", c_void_p, game, settings, error)
call("rgl_solver_step", c_bool, solver, c_uint64(10000), error)

print(f"value {call('rgl_solver_value', c_double, solver):.4f}")
print(f"exploitability {call('rgl_solver_exploitability', c_double, solver):.1e}")

call("rgl_solver_free", None, solver)
call("rgl_settings_free", None, settings)
call("rgl_game_free", None, game)
