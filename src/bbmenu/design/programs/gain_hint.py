"""A guess in floats at the refunds of least gain, and at the few states that decide it.

The best lie's gain is smoothed into a sum of exponentials, one for each lie.
Making that sum small pushes every gain well below the best, except where it cannot be.
So the states of the lies that stay near the best are the hard ones, and the others have room.
The gain does not rest on this guess: `gain` solves the hard states exactly, and checks every lie.
The guess does choose among the menus of least gain, since the other states keep its refunds.
"""

from dataclasses import dataclass

import numpy as np

from bbmenu.base.exact import Array, Exact, Mask, where
from bbmenu.base.progress import advance
from bbmenu.design.programs.gain_lies import Lies

_PARTS = 3600  # A guessed refund is a whole number of these parts of its state's surplus.
_FIRST_SHARPNESS = 5
_NEAR = 8  # A lie is near the best if its weight is above exp(-8) of the best one's.
_LEAST_EXPONENT = -40  # Lower weights count as this one, so that none becomes 0.
_STRIDE = 0.5
_MOMENTUM = 0.7
_ROUNDS_OF_SHARING = 3
_TINY = 1e-30


@dataclass(frozen=True, eq=False)
class Guess:
    """Exact `refunds`, states by agents, which are 0 where a state is `hard` and else allowed."""

    refunds: Exact
    hard: Mask


class _Smoothed:
    """The program in floats. Its refunds are agents by states, which makes a state's sum quick."""

    def __init__(self, surplus: Exact, most_refund: Exact, lies: Lies) -> None:
        size = max(surplus.largest(), abs(lies.gain).largest())
        self.surplus = (surplus / size).floats()
        self.most = np.ascontiguousarray((most_refund / size).floats().T)
        self._gain = (lies.gain / size).floats()
        self._honest = lies.agent * len(surplus) + lies.truth
        self._lying = lies.agent * len(surplus) + lies.lie

    def gains(self, refunds: Array) -> Array:
        """What each lie gains."""
        flat = refunds.ravel()
        gains: Array = self._gain + flat[self._lying] - flat[self._honest]
        return gains

    def improved(self, refunds: Array, sharpness: float) -> Array:
        """Take a Newton step in every state at once, as if the other states stood still.

        A lie's weight falls by a factor of e for each `1 / sharpness` of the best gain.
        """
        gains = self.gains(refunds)
        best = gains.max()
        scale = max(best, _TINY) / sharpness
        weights = np.exp(np.maximum((gains - best) / scale, _LEAST_EXPONENT))
        # A refund should rise with the lies that start from it, and fall with those that reach it.
        rising = np.bincount(self._honest, weights, refunds.size).reshape(refunds.shape)
        falling = np.bincount(self._lying, weights, refunds.size).reshape(refunds.shape)
        ease = 1 / (rising + falling + _TINY)
        step = (rising - falling) * ease
        step -= ease * (step.sum(0) / ease.sum(0))  # The state's total stays as it is.
        step /= np.maximum(1, np.abs(step).max(0))
        return self._allowed(refunds + _STRIDE * scale * step, ease)

    def _allowed(self, refunds: Array, ease: Array) -> Array:
        """Cut the refunds to their limits. What a total then lacks goes to those with room."""
        refunds = refunds.clip(0, self.most)
        for _ in range(_ROUNDS_OF_SHARING):
            lacking = self.surplus - refunds.sum(0)
            shares = ease * np.where(lacking > 0, refunds < self.most, refunds > 0)
            refunds = (refunds + shares * (lacking / (shares.sum(0) + _TINY))).clip(0, self.most)
        return refunds


def _rounded(refunds: Array, surplus: Exact) -> Exact:
    """Round the running shares of each state's surplus, so that its refunds total it exactly."""
    running = refunds.cumsum(0)
    parts = np.rint(running * (_PARTS / np.maximum(running[-1], _TINY)))
    parts[-1] = _PARTS
    return surplus[:, None] * Exact.integers(np.diff(parts, axis=0, prepend=0).T) / _PARTS


def guess_refunds(surplus: Exact, most_refund: Exact, lies: Lies, steps: int) -> Guess:
    """Smooth less at each step. More `steps` end sharper, and leave fewer states hard."""
    last_sharpness = steps  # A step moves a refund by about 1 / sharpness, so the two go together.
    smoothed = _Smoothed(surplus, most_refund, lies)
    refunds = smoothed.most / (len(smoothed.most) - 1)  # These total the surplus.
    earlier = refunds
    for done, sharpness in enumerate(np.geomspace(_FIRST_SHARPNESS, last_sharpness, steps)):
        advance("Looking for the hard states", done, steps)
        ahead = refunds + _MOMENTUM * (refunds - earlier)
        earlier = refunds
        refunds = smoothed.improved(ahead, sharpness)

    rounded = _rounded(refunds, surplus)
    gains = smoothed.gains(refunds)
    near = gains >= gains.max() - abs(gains.max()) * _NEAR / last_sharpness
    hard = np.asarray(((rounded < 0) | (rounded > most_refund)).any(axis=1))
    hard[lies.truth[near]] = True
    hard[lies.lie[near]] = True
    return Guess(where(hard[:, None], 0, rounded), hard)
