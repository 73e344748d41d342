# SPDX-License-Identifier: GPL-3.0-or-later
"""A Python link or regressor, as the callback that the library takes."""

import copy
from collections.abc import Callable
from typing import Any

from regretlab._library import Doubles, Error, call, ffi, lib, to_doubles, to_str, view


def give_seed(regressor: Any, seed: int) -> None:
    """To itself and to its parts, such as the steps of a pipeline, where they have none."""
    parts = regressor.get_params().values() if hasattr(regressor, "get_params") else []
    for part in (regressor, *parts):
        if getattr(part, "random_state", 0) is None:
            part.random_state = seed


class Callbacks:
    """An exception cannot pass through C. It waits here while the library undoes its iteration."""

    def __init__(self, link: Any, fit: Any, vectorized: bool) -> None:
        self.link, self.vectorized = link, vectorized
        self.regressors: dict[tuple[int, str], Any] = {}
        self.inputs: list[str] = []
        self.raised: BaseException | None = None
        self.pointers: list[Any] = []
        self.hooks: dict[str, Callable[[Any], None]] = {}
        if callable(link):
            self.add_hook("link", self.weigh)
        if isinstance(fit, type):
            raise TypeError(f"fit takes a regressor, not its class: write {fit.__name__}()")
        if hasattr(fit, "fit") and hasattr(fit, "predict"):
            self.prototype = copy.deepcopy(fit)  # the caller may change theirs before we step
            self.add_hook("fit", self.estimate)
        elif not isinstance(fit, str | None):
            raise TypeError("fit must be a name, or an object with the methods fit and predict")

    def add_hook(self, name: str, work: Callable[[Any], None]) -> None:
        def callback(_context: Any, task: Any, _error: Any) -> bool:
            if self.raised is None:
                work(task)
            return self.raised is None

        # Unlike a try block, onerror also gets a Ctrl-C that comes before the first line has run.
        def keep(_kind: Any, raised: BaseException, traceback: Any) -> None:
            self.raised = raised.with_traceback(traceback)

        pointer = ffi.callback(f"rgl_{name}_callback *", callback, error=False, onerror=keep)
        setter = getattr(lib, f"rgl_settings_set_{name}")
        self.pointers.append(pointer)
        self.hooks[name] = lambda settings: call(setter, settings, pointer, ffi.NULL)

    def weigh(self, task: Any) -> None:
        estimates = view(task.estimates, task.actions, task.states).T.copy()
        if self.vectorized:
            weights = self.checked_link(estimates)
            view(task.weights, task.actions, task.states)[:] = weights.T
        else:
            by_state = [self.checked_link(row) for row in estimates]
            view(task.weights, task.actions, task.states).T[:] = by_state

    def checked_link(self, estimates: Doubles) -> Doubles:
        weights = to_doubles(self.link(estimates))
        if weights.shape != estimates.shape:
            raise Error(f"the link got the shape {estimates.shape}, but returned {weights.shape}")
        return weights.copy()  # the link may use its array again

    def regressor_for(self, task: Any) -> Any:
        key = (task.player, to_str(task.action))
        if key not in self.regressors:
            regressor = copy.deepcopy(self.prototype)
            give_seed(regressor, task.seed)
            self.inputs = [to_str(task.column_names[k]) for k in range(task.columns)]
            self.regressors[key] = regressor
        return self.regressors[key]

    def estimate(self, task: Any) -> None:
        """The regressor gets copies, since it may keep or change them."""
        regressor = self.regressor_for(task)
        inputs = view(task.inputs, task.rows, task.columns)
        regressor.fit(
            inputs[: task.fitted_rows].copy(), view(task.regrets, task.fitted_rows).copy()
        )
        estimates = to_doubles(regressor.predict(inputs.copy()))
        if estimates.shape not in ((task.rows,), (task.rows, 1)):
            raise Error(f"predict got {task.rows} rows, but returned the shape {estimates.shape}")
        view(task.estimates, task.rows)[:] = estimates.ravel()
