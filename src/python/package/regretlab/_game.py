# SPDX-License-Identifier: GPL-3.0-or-later
"""Games."""

import os
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, NoReturn

import numpy as np
from numpy.typing import ArrayLike

from regretlab import _openspiel, _settings
from regretlab._library import (
    Columns,
    Error,
    FileName,
    Texts,
    address,
    call,
    ffi,
    lib,
    own,
    remark,
    to_bytes,
    to_doubles,
    to_path,
    to_str,
)

# Python's dictionaries of more would take gigabytes.
MOST_STATES_AT_ONCE = 5_000_000

Attributes = FileName | Mapping[str, Any] | None


class Game:
    """A game of 1 to 10 players with perfect recall. Threads and solvers may share one.

    The words are those of the workbench's `load`: Game("leduc ranks=4"), or Game("leduc", ranks=4),
    a file, a file for each player's matrix, or a typed matrix. Settings at their end, as in
    "leduc partitions=30", become the defaults of its solvers.

    `attributes` adds some of your own: a file with a state column, or a dictionary or DataFrame of
    columns of numbers. Those go by a "state" column, or by their own keys if they are text, or else
    in the order of states(). A "player" column is passed over, and only a file can have categories.
    """

    def __init__(self, *words: FileName, attributes: Attributes = None, **options: object) -> None:
        if not all(isinstance(word, str | os.PathLike) for word in words):
            raise TypeError("Game takes names and paths; see Game.from_matrix and from_openspiel")
        spec, settings = _settings.split_spec(words, options)
        _settings.make_settings(settings, {})  # a mistake belongs to this line
        self._adopt(call(lib.rgl_game_load, to_bytes(spec)), attributes)
        self._settings: dict[str, Any] = settings

    def _adopt(self, pointer: Any, attributes: Attributes) -> None:
        self._handle = own(pointer, lib.rgl_game_free)
        self._settings = {}
        self._tree: _openspiel.Tree | None = None
        # OpenSpiel's own strings. The library makes one word of each, for its prompt and files.
        self._names: list[str] = []
        self._numbers: dict[str, int] = {}
        if isinstance(attributes, str | os.PathLike):
            call(lib.rgl_game_read_attributes, self._handle, to_path(attributes))
        elif attributes is not None:
            if not hasattr(attributes, "items"):
                raise TypeError("attributes must be a file, or columns by name")
            for name, column in attributes.items():
                if name not in ("state", "player"):  # as states() has them
                    self._add_attribute(str(name), column, attributes.get("state"))
        remark(to_str(lib.rgl_game_remarks(self._handle)), stacklevel=3)

    def _add_attribute(self, name: str, column: Any, states: Any) -> None:
        if hasattr(column, "items"):
            keys, column = [key for key, _ in column.items()], [cell for _, cell in column.items()]
            if states is None and all(isinstance(key, str) for key in keys):
                states = keys
        try:
            given = to_doubles(column)
        except (TypeError, ValueError) as error:
            raise Error(f"attribute {name} must be numbers; a file may have categories") from error
        count = self.num_states if states is None else len(states)
        if given.shape != (count,):
            raise Error(f"attribute {name} needs {count} numbers, one a state")
        numbers = given
        if states is not None:
            numbers = np.full(self.num_states, np.nan)
            numbers[[self._find_one(state) for state in states]] = given
        call(lib.rgl_game_add_attribute, self._handle, to_bytes(name), address(numbers))

    @classmethod
    def from_matrix(cls, A: ArrayLike, B: ArrayLike | None = None) -> "Game":  # noqa: N803
        """The row player gets A, and the column player B, or else -A.

        The actions are 1, 2 and so on, or a pandas.DataFrame's own labels. The states are "p1:"
        and "p2:".
        """
        first = to_doubles(A)
        second = None if B is None else to_doubles(B)
        if first.ndim != 2:
            raise Error(f"A must have rows and columns, but its shape is {first.shape}")
        if second is not None and second.shape != first.shape:
            raise Error(f"A has the shape {first.shape}, but B has {second.shape}")
        axes = [[list(axis) for axis in getattr(each, "axes", [])] for each in (A, B)]
        if all(axes) and axes[0] != axes[1]:
            raise Error("A and B must have the same labels, in the same order")
        labels = [Texts(axis) for axis in axes[0] or axes[1]]
        game = cls.__new__(cls)
        pointer = call(
            lib.rgl_game_from_matrix,
            *first.shape,
            address(first),
            ffi.NULL if second is None else address(second),
            *([each.array for each in labels] or [ffi.NULL, ffi.NULL]),
        )
        game._adopt(pointer, None)
        return game

    @classmethod
    def from_openspiel(cls, game: Any) -> "Game":
        """Walks the whole tree of a pyspiel.Game, or of the one with that name.

        A state's name is its information-state string, after "p2:" or the like if another player
        had it first. Its information-state tensor becomes the attributes x0, x1 and so on. Of a
        tensor that is over the limit of 256, numbers that are constant or repeat another go first.
        """
        import pyspiel

        if not isinstance(game, str | pyspiel.Game):
            raise TypeError(f"the game must be a pyspiel.Game or a name, not {type(game).__name__}")
        tree = _openspiel.Tree(pyspiel.load_game(game) if isinstance(game, str) else game)
        made = cls.__new__(cls)
        made._adopt(tree.build(), tree.attributes())
        made._tree = tree
        made._names = list(tree.by_name)
        made._numbers = {name: state for state, name in enumerate(made._names)}
        return made

    @property
    def name(self) -> str:
        """As the workbench shows it."""
        return to_str(lib.rgl_game_name(self._handle))

    @property
    def num_players(self) -> int:
        """How many players there are."""
        return int(lib.rgl_game_players(self._handle))

    @property
    def num_states(self) -> int:
        """How many information states there are."""
        return int(lib.rgl_game_states(self._handle))

    def states(self, *names: str) -> Columns:
        """Columns for pandas: state, player and each attribute, of these states or of all.

        A numeric attribute is NaN where a state has no value.
        """
        states, game = self._find(names), self._handle
        own_columns: Columns = {
            "state": [self._state_name(state) for state in states],
            "player": [lib.rgl_game_state_player(game, state) for state in states],
        }
        columns = dict(own_columns)
        for k in range(lib.rgl_game_attributes(game)):
            columns[to_str(lib.rgl_game_attribute_name(game, k))] = [
                lib.rgl_game_attribute_number(game, k, state)
                if lib.rgl_game_attribute_is_numeric(game, k)
                else to_str(lib.rgl_game_attribute_text(game, k, state))
                for state in states
            ]
        return columns | own_columns

    def write(self, path: FileName) -> list[Path]:
        """Writes NAME.efg, or a matrix as .nfg or .csv, and any attributes to NAME-attributes.csv.

        It returns the files. In the workbench: load NAME.efg; attributes NAME-attributes.csv.
        """
        files = [Path(path)]
        call(lib.rgl_game_write, self._handle, to_path(path))
        if lib.rgl_game_attributes(self._handle):
            files.append(files[0].with_name(f"{files[0].stem}-attributes.csv"))
            call(lib.rgl_game_write_attributes, self._handle, to_path(files[1]))
        return files

    def __reduce__(self) -> NoReturn:
        raise TypeError("a Game cannot be copied or pickled; make it in the process that uses it")

    def __repr__(self) -> str:
        return f"<Game {self.name!r}: {self.num_players} players, {self.num_states:,} states>"

    def _find(self, names: Sequence[str]) -> Sequence[int]:
        """No names mean all states."""
        if not names and self.num_states > MOST_STATES_AT_ONCE:
            raise Error(f"{self.name} has {self.num_states:,} states; name those that you want")
        return [self._find_one(name) for name in names] or range(self.num_states)

    def _find_one(self, name: str) -> int:
        if not isinstance(name, str):
            raise TypeError(f"a state's name must be text, not {type(name).__name__}")
        if name in self._numbers:
            return self._numbers[name]
        found = ffi.new("size_t *")
        if not lib.rgl_game_find_state(self._handle, to_bytes(name), found):
            raise Error(f"{self.name} has no state {name!r}")
        return int(found[0])

    def _state_name(self, state: int) -> str:
        return self._names[state] if self._names else self._word(state)

    def _word(self, state: int) -> str:
        return to_str(lib.rgl_game_state_name(self._handle, state))

    def _actions(self, state: int) -> list[str]:
        count = lib.rgl_game_actions(self._handle, state)
        return [to_str(lib.rgl_game_action_name(self._handle, state, a)) for a in range(count)]
