# SPDX-License-Identifier: GPL-3.0-or-later
"""OpenSpiel's games and policies. OpenSpiel is imported only once one of them is in hand."""

import contextlib
from dataclasses import dataclass
from typing import Any

import numpy as np

from regretlab._library import Error, Texts, call, ffi, lib, remark, to_bytes


@dataclass
class Source:
    """Where an information state is in OpenSpiel."""

    name: str
    player: int  # from 0
    history: Any  # one of those in the state
    actions: list[int]


class Tree:
    """Gives an OpenSpiel game to the library's builder. The players of a simultaneous move choose
    one after another, and their information states hide that.
    """

    def __init__(self, game: Any) -> None:
        if not game.get_type().provides_information_state_string:
            raise Error(f"{game} has no information-state strings, so its states are unknown")
        if game.get_type().chance_mode.name == "SAMPLED_STOCHASTIC":
            raise Error(f"{game} samples its chance moves, so their probabilities are unknown")
        if game.get_type().dynamics.name == "MEAN_FIELD":
            raise Error(f"{game} is a mean-field game, which has no tree")
        self.game = game
        self.sources: dict[tuple[int, str], Source] = {}  # in the order of the library's states
        self.by_name: dict[str, Source] = {}

    def build(self) -> Any:
        builder = lib.rgl_builder_new(to_bytes(str(self.game)))
        try:
            self.walk(builder)
        except BaseException:
            lib.rgl_game_free(lib.rgl_builder_finish(builder, ffi.NULL))
            raise
        return call(lib.rgl_builder_finish, builder)

    def walk(self, builder: Any) -> None:
        """Stops at the builder's first complaint. `chosen` is a simultaneous move so far."""
        import pyspiel

        players = self.game.num_players()
        waiting: list[tuple[Any, list[int]]] = [(self.game.new_initial_state(), [])]
        ok = True
        while ok and waiting:
            history, chosen = waiting.pop()
            if history.is_terminal():
                ok = lib.rgl_builder_payoffs(builder, players, list(history.returns()))
            elif history.is_chance_node():
                moves, chances = zip(*history.chance_outcomes(), strict=True)
                labels = Texts(history.action_to_string(pyspiel.PlayerId.CHANCE, m) for m in moves)
                ok = lib.rgl_builder_chance(builder, len(moves), labels.array, chances)
                waiting += [(history.child(move), []) for move in reversed(moves)]
            elif not history.is_simultaneous_node():
                ok = self.add_decision(builder, history, history.current_player())
                waiting += [(history.child(move), []) for move in reversed(history.legal_actions())]
            elif len(chosen) == players:
                after = history.clone()
                after.apply_actions(chosen)
                waiting.append((after, []))
            elif legal := history.legal_actions(len(chosen)):
                ok = self.add_decision(builder, history, len(chosen))
                waiting += [(history, [*chosen, move]) for move in reversed(legal)]
            else:
                waiting.append((history, [*chosen, pyspiel.INVALID_ACTION]))

    def add_decision(self, builder: Any, history: Any, player: int) -> bool:
        name, actions = history.information_state_string(player), history.legal_actions(player)
        key = (player, name)
        if key not in self.sources:
            while name in self.by_name:  # another player's state has it
                name = f"p{player + 1}:{name}"
            self.sources[key] = self.by_name[name] = Source(name, player, history, actions)
        source = self.sources[key]
        if actions != source.actions:
            raise Error(f"the legal actions of state {name!r} differ between its histories")
        labels = Texts(source.history.action_to_string(player, action) for action in actions)
        state = to_bytes(source.name)
        return bool(
            lib.rgl_builder_decision(builder, player + 1, state, len(actions), labels.array)
        )

    def attributes(self) -> dict[str, Any]:
        """The information-state tensor, with x0 for its first number."""
        if not self.sources or not self.game.get_type().provides_information_state_tensor:
            return {}
        rows = [
            each.history.information_state_tensor(each.player) for each in self.sources.values()
        ]
        tensors = np.array(rows, dtype=np.float32)
        kept = list(range(tensors.shape[1]))
        if len(kept) > lib.RGL_MAX_ATTRIBUTES:
            firsts = np.unique(tensors, axis=1, return_index=True)[1]
            kept = sorted(int(k) for k in firsts if np.ptp(tensors[:, k]) > 0)
        if len(kept) > lib.RGL_MAX_ATTRIBUTES:
            remark(
                f"the tensor has {len(kept)} numbers that tell states apart, and only the first "
                f"{lib.RGL_MAX_ATTRIBUTES} became attributes",
                stacklevel=3,
            )
        return {f"x{k}": tensors[:, k] for k in kept[: lib.RGL_MAX_ATTRIBUTES]}

    def read(self, policy: Any) -> dict[str, dict[int, float]]:
        """An OpenSpiel policy, without the states that it does not know."""
        import pyspiel

        is_native = isinstance(policy, pyspiel.Policy)
        ask = pyspiel.Policy.get_state_policy if is_native else type(policy).action_probabilities
        rows = {}
        for name, source in self.by_name.items():
            with contextlib.suppress(KeyError):
                if chances := dict(ask(policy, source.history, source.player)):
                    rows[name] = chances
        return rows

    def with_labels(self, name: str, row: Any, labels: list[str]) -> Any:
        """OpenSpiel numbers the actions of a whole game, and the library those of one state. So a
        row by OpenSpiel's numbers gets the labels instead, and any other stays as it is.
        """
        legal = self.by_name[name].actions
        if isinstance(row, list) and len(row) == self.game.num_distinct_actions():
            row = dict(enumerate(row))
        if isinstance(row, list) or not all(isinstance(key, int | np.integer) for key in row):
            return row
        for action, chance in row.items():
            if action not in legal and abs(chance) > 0:
                raise Error(f"action {action} is not legal in state {name!r}")
        return {label: row.get(action, 0.0) for action, label in zip(legal, labels, strict=True)}

    def as_policy(self, rows: list[list[float]]) -> Any:
        """A TabularPolicy would mix up states of two players that have the same string."""
        from open_spiel.python.policy import Policy

        known = {
            key: dict(zip(source.actions, row, strict=True))
            for (key, source), row in zip(self.sources.items(), rows, strict=True)
        }

        class KnownPolicy(Policy):  # type: ignore[misc]
            def action_probabilities(self, state: Any, player_id: int | None = None) -> Any:
                player = state.current_player() if player_id is None else player_id
                return dict(known[player, state.information_state_string(player)])

        return KnownPolicy(self.game, list(range(self.game.num_players())))


def is_policy(policy: object) -> bool:
    return hasattr(policy, "action_probabilities")


def policy_table(policy: Any) -> dict[str, Any]:
    """By OpenSpiel's strings and numbers, which the library knows for its built-in games."""
    if hasattr(policy, "policy_table"):
        return dict(policy.policy_table())
    if hasattr(policy, "to_dict"):
        return dict(policy.to_dict())
    if hasattr(policy, "to_tabular"):
        return dict(policy.to_tabular().to_dict())
    raise Error("this policy has no table, so its game must come from Game.from_openspiel")
