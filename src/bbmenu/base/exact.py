"""Arrays of exact rationals.

A *narrow* array is int64 numerators over one denominator, with a bound on their size that every
operation checks before it runs. Where the bound does not rule out overflow the array goes *wide*:
each entry becomes a GMP rational with its own denominator, so unrelated denominators never
multiply together. Callers see one type.
"""

from __future__ import annotations

import math
import operator
from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from bbmenu.base.runs import by_runs, distinct_entries, run_starts, without_repeats

Array: TypeAlias = NDArray[Any]
Mask: TypeAlias = NDArray[np.bool_]
Index: TypeAlias = NDArray[np.intp]
Operand: TypeAlias = "Exact | Fraction | int"

_SAFE = 2**63 - 1  # The largest int64.
NARROW = 10**18  # Arrays whose numerators stay below this are stored narrow.


def fraction(value: Any) -> Fraction:
    """A Fraction of plain integers, from any rational."""
    return Fraction(int(value.numerator), int(value.denominator))


def _objects(values: Sequence[Any]) -> Array:
    return np.fromiter(values, dtype=object, count=len(values))


def _common_denominator(items: Sequence[Any]) -> int | None:
    """The least common denominator, or None if it is too large for a narrow array."""
    common = 1
    for denominator in {item.denominator for item in items}:
        common = math.lcm(common, int(denominator))
        if common >= NARROW**2:
            return None
    return common


class Exact:
    """An immutable n-dimensional array of rationals that broadcasts like a NumPy array."""

    __slots__ = ("_bound", "den", "num")
    __array_ufunc__ = None

    def __init__(self, num: Any, den: int = 1, bound: int | None = None) -> None:
        """`num` holds int64 numerators over `den`, or else GMP rationals, with `den` at 1."""
        if isinstance(num, np.ndarray | np.generic):
            self.num: Array = np.asarray(num)
        else:
            self.num = np.asarray(num, dtype=object)
        self.den = den
        self._bound = bound

    @staticmethod
    def of(values: Iterable[Any]) -> Exact:
        """A vector of integers or rationals, narrow whenever its values allow."""
        items = list(values)
        denominator = _common_denominator(items)
        if denominator is not None:
            numerators = [item.numerator * (denominator // item.denominator) for item in items]
            if max(map(abs, numerators), default=0) < NARROW:
                return Exact(np.array(numerators, dtype=np.int64), denominator)
        from gmpy2 import mpq

        return Exact(_objects([mpq(item) for item in items]))

    @staticmethod
    def rows(rows: Sequence[Sequence[Any]]) -> Exact:
        """A matrix from its rows."""
        return Exact.of(item for row in rows for item in row).reshape(len(rows), -1)

    @staticmethod
    def integers(values: Any) -> Exact:
        """An array from NumPy integers or booleans."""
        return Exact(np.asarray(values, dtype=np.int64))

    @staticmethod
    def full(shape: tuple[int, ...], value: Fraction | int) -> Exact:
        """An array that holds one value throughout."""
        return _lift(value).expand(shape)

    @property
    def shape(self) -> tuple[int, ...]:
        return self.num.shape

    @property
    def wide(self) -> bool:
        return bool(self.num.dtype == object)

    @property
    def bound(self) -> int:
        """At least 1, and at least the size of every numerator of a narrow array."""
        if self._bound is None:
            self._bound = max(int(self.num.max(initial=1)), -int(self.num.min(initial=0)))
        return self._bound

    def rationals(self) -> Array:
        """The entries as GMP rationals."""
        if self.wide:
            return self.num
        from gmpy2 import mpq

        numerators = self.num.ravel()
        positions = np.arange(self.num.size)
        if len(numerators) > 1000:  # A long array tends to repeat its values.
            numerators, positions = distinct_entries(numerators)
        converted = _objects([mpq(numerator, self.den) for numerator in numerators.tolist()])
        return converted[positions].reshape(self.shape)

    def floats(self) -> Array:
        """The entries as floats, for a guess. Scale them first, so that none overflows."""
        if self.wide or self.den > _SAFE:
            return self.rationals().astype(float)
        return self.num / float(self.den)

    def compact(self) -> Exact:
        """The one representation of these values: narrow if they allow it, in lowest terms."""
        if self.wide:
            return _narrowest(self.num)
        reduced = self._reduced()
        fits = reduced.bound < NARROW and reduced.den < NARROW**2
        return reduced if fits else Exact(reduced.rationals())

    def _reduced(self) -> Exact:
        """A narrow array in lowest terms, with its bound to be measured again."""
        if self.den == 1:
            return Exact(self.num)
        common = int(np.gcd.reduce(self.num, axis=None))
        if common == 0:
            return Exact(self.num)
        common = math.gcd(common, self.den)
        return Exact(self.num // common, self.den // common)

    def _like(self, num: Any) -> Exact:
        """An array of some of this one's numerators, which keeps its denominator and bound."""
        return Exact(num, self.den, self._bound)

    def __len__(self) -> int:
        return len(self.num)

    def __getitem__(self, key: Any) -> Exact:
        return self._like(self.num[key])

    def __eq__(self, other: object) -> bool:
        """Whether two arrays hold the same values. `equals` compares entry by entry."""
        if not isinstance(other, Exact):
            return NotImplemented
        return self.shape == other.shape and bool(self.equals(other).all())

    def __repr__(self) -> str:
        return f"Exact({self.shape}, {[str(v) for v in self.reshape(-1)[:8].tolist()]})"

    def reshape(self, *shape: int) -> Exact:
        return self._like(self.num.reshape(shape))

    def transpose(self, *axes: int) -> Exact:
        return self._like(self.num.transpose(*axes))

    def expand(self, shape: tuple[int, ...]) -> Exact:
        """`numpy.broadcast_to`."""
        return self._like(np.broadcast_to(self.num, shape))

    def take(self, index: Index, axis: int) -> Exact:
        """`numpy.take_along_axis`."""
        return self._like(np.take_along_axis(self.num, index, axis))

    def by_column(self) -> Exact:
        """The same values stored column by column, which makes sums across a short row quick."""
        return self._like(np.asfortranarray(self.num))

    def _scalar(self, value: Any) -> Fraction:
        return fraction(value) if self.wide else Fraction(int(value), self.den)

    def at(self, *index: int) -> Fraction:
        """One entry."""
        return self._scalar(self.num[index])

    def tolist(self) -> list[Fraction]:
        """Every entry, row by row."""
        return [self._scalar(value) for value in self.num.ravel().tolist()]

    def __add__(self, other: Operand) -> Exact:
        return _aligned(operator.add, self, other, grows=2)

    def __sub__(self, other: Operand) -> Exact:
        return _aligned(operator.sub, self, other, grows=2)

    def __rsub__(self, other: Fraction | int) -> Exact:
        return _lift(other) - self

    def __mul__(self, other: Operand) -> Exact:
        return _product(operator.mul, self, _lift(other), 1)

    def __matmul__(self, other: Exact) -> Exact:
        return _product(operator.matmul, self, other, self.shape[-1])

    def __truediv__(self, other: Operand) -> Exact:
        if isinstance(other, Exact):
            return Exact(by_runs(operator.truediv, self.rationals(), other.rationals()))
        return self * (1 / Fraction(other))

    def __neg__(self) -> Exact:
        return self._like(by_runs(operator.neg, self.num))

    def __abs__(self) -> Exact:
        return self._like(by_runs(abs, self.num))

    def _compare(self, test: Callable[[Any, Any], Any], other: Operand) -> Mask:
        if isinstance(other, int) and other == 0:
            return np.asarray(by_runs(lambda num: test(num, 0), self.num), dtype=bool)
        (left, right), _, _ = _align([self, _lift(other)], 1)
        return np.asarray(by_runs(test, left, right), dtype=bool)

    def __lt__(self, other: Operand) -> Mask:
        return self._compare(operator.lt, other)

    def __le__(self, other: Operand) -> Mask:
        return self._compare(operator.le, other)

    def __gt__(self, other: Operand) -> Mask:
        return self._compare(operator.gt, other)

    def __ge__(self, other: Operand) -> Mask:
        return self._compare(operator.ge, other)

    def equals(self, other: Operand) -> Mask:
        """Equality entry by entry. `==` compares whole arrays."""
        return self._compare(operator.eq, other)

    def maximum(self, other: Operand) -> Exact:
        return _aligned(np.maximum, self, other, grows=1)

    def minimum(self, other: Operand) -> Exact:
        return _aligned(np.minimum, self, other, grows=1)

    def floor(self) -> Exact:
        if self.wide or self.den > _SAFE:
            return _narrowest(np.asarray(by_runs(lambda num: num // 1, self.rationals())))
        return Exact(self.num // self.den)

    def max(self, axis: int) -> Exact:
        return self._like(without_repeats(self.num, axis).max(axis=axis))

    def min(self, axis: int) -> Exact:
        return self._like(without_repeats(self.num, axis).min(axis=axis))

    def _added(self, add: Callable[[Array], Any], terms: int) -> Exact:
        """The result of a step that adds up at most `terms` entries for each of its own."""
        (num,), den, bound = _align([self], max(terms, 1))
        return Exact(add(num), den, bound)

    def sum(self, axis: int) -> Exact:
        if self.shape[axis] == 0:
            return Exact(np.zeros(self.shape, dtype=np.int64).sum(axis=axis))
        return self._added(lambda num: num.sum(axis=axis), self.shape[axis])

    def cumsum(self, axis: int) -> Exact:
        return self._added(lambda num: num.cumsum(axis=axis), self.shape[axis])

    def group_sums(self, group: Index, groups: int) -> Exact:
        """Sums along the last axis, by the group of each position."""

        def add(num: Array) -> Array:
            sums = np.repeat(num[..., :1] * 0, groups, axis=-1)
            np.add.at(sums.T, group, num.T)
            return sums

        return self._added(add, self.shape[-1])

    def total(self) -> Fraction:
        """The sum of every entry."""
        flat = self.reshape(-1)
        if flat.wide or flat.bound * len(flat) <= _SAFE:
            return flat.sum(0).at()
        return Fraction(sum(flat.num.tolist()), self.den)

    def largest(self) -> Fraction:
        return self._scalar(self.num.max())

    def smallest(self) -> Fraction:
        return self._scalar(self.num.min())

    def argmax(self) -> tuple[int, ...]:
        """The first position, row by row, of the largest entry."""
        return tuple(int(i) for i in np.unravel_index(self.num.argmax(), self.shape))

    def descending(self, axis: int) -> Index:
        """The order from largest to smallest, with ties left in place."""
        keys = self.num
        if self.wide and keys.size == keys.shape[axis]:  # Their ranks are quicker to sort.
            keys = distinct_entries(keys.ravel())[1].reshape(keys.shape)
        return np.argsort(-keys, axis=axis, kind="stable")

    def distinct(self) -> list[Fraction]:
        """The different entries, in rising order."""
        return [self._scalar(value) for value in np.unique(self.num).tolist()]

    def pooled(self) -> tuple[Exact, Index]:
        """The different entries as a vector, and each entry's position in it, row by row."""
        numerators, which = distinct_entries(self.num.ravel())
        return self._like(numerators), which

    def distinct_rows(self) -> tuple[Index, Index]:
        """Where each distinct row of a matrix first stands, and each row's number among those."""
        if self.shape[1] == 1 and not self.wide:
            _, first, which = np.unique(self.num[:, 0], return_index=True, return_inverse=True)
            return np.sort(first), np.argsort(np.argsort(first))[which]
        seen: dict[tuple[Any, ...], int] = {}
        codes = [seen.setdefault(tuple(row), len(seen)) for row in self.num.tolist()]
        which = np.array(codes, dtype=np.intp)
        return np.unique(which, return_index=True)[1], which


def _narrowest(rationals: Array) -> Exact:
    """An array of GMP numbers, narrow if their values allow it."""
    flat = rationals.ravel()
    starts = run_starts(flat)
    once = Exact.of(flat[starts].tolist())
    lengths = np.diff(starts, append=len(flat))
    return Exact(np.repeat(once.num, lengths), once.den).reshape(*rationals.shape)


def _lift(value: Operand) -> Exact:
    """An array as it is, or a number as an array without axes."""
    if isinstance(value, Exact):
        return value
    if abs(value.numerator) < NARROW:
        return Exact(np.int64(value.numerator), value.denominator, max(abs(value.numerator), 1))
    return Exact.of([value]).reshape()


def _align(parts: Sequence[Exact], grows: int) -> tuple[list[Array], int, int | None]:
    """Put arrays over one denominator, with room for each entry to grow by the given factor.

    Returns the numerators, the denominator, and a bound on the grown entries.
    Where int64 has no such room, even in lowest terms, it returns GMP rationals over 1.
    """
    if not any(part.wide for part in parts):
        for in_lowest_terms in (False, True):
            if in_lowest_terms:
                parts = [part._reduced() for part in parts]
            den = math.lcm(*(part.den for part in parts))
            bound = grows * max(part.bound * (den // part.den) for part in parts)
            if bound <= _SAFE:
                return [_numerators_over(part, den) for part in parts], den, bound
    return [part.rationals() for part in parts], 1, None


def _numerators_over(part: Exact, den: int) -> Array:
    return part.num if part.den == den else part.num * (den // part.den)


def _aligned(step: Callable[[Any, Any], Any], a: Exact, b: Operand, grows: int) -> Exact:
    (left, right), den, bound = _align([a, _lift(b)], grows)
    return Exact(by_runs(step, left, right), den, bound)


def _product(step: Callable[[Any, Any], Any], left: Exact, right: Exact, terms: int) -> Exact:
    """A product in which each entry is a sum of at most `terms` products of two entries."""
    if not (left.wide or right.wide):
        if left.bound * right.bound * terms > _SAFE:
            left, right = left._reduced(), right._reduced()
        bound = left.bound * right.bound * max(terms, 1)
        if bound <= _SAFE:
            return Exact(step(left.num, right.num), left.den * right.den, bound)
    if step is operator.mul:
        return Exact(by_runs(step, left.rationals(), right.rationals()))
    return Exact(step(left.rationals(), right.rationals()))


def where(mask: Mask, yes: Operand, no: Operand) -> Exact:
    """`numpy.where`."""
    (left, right), den, bound = _align([_lift(yes), _lift(no)], 1)
    return Exact(np.where(mask, left, right), den, bound)


def concatenate(parts: Sequence[Exact], axis: int = 0) -> Exact:
    """`numpy.concatenate`."""
    nums, den, bound = _align(parts, 1)
    return Exact(np.concatenate(nums, axis=axis), den, bound)


def after_zero(amounts: Exact) -> Exact:
    """The amounts with a 0 put first on the last axis, so that position 0 can mean "nothing"."""
    return concatenate([Exact.full((*amounts.shape[:-1], 1), 0), amounts], axis=-1)


def largest_of_others(values: Exact) -> Exact:
    """For each entry of a matrix with two or more columns, the largest other entry of its row."""
    first = np.arange(values.shape[1]) == values.num.argmax(axis=1)[:, None]
    runner_up = where(first, values.min(1)[:, None], values).max(1)
    return where(first, runner_up[:, None], values.max(1)[:, None])


def first_true(mask: Mask) -> tuple[int, ...] | None:
    """The first position, row by row, at which the mask holds."""
    if not mask.any():
        return None
    return tuple(int(i) for i in np.unravel_index(mask.argmax(), mask.shape))


def blocks(count: int, width: int, cells: int = 2**17) -> Iterable[slice]:
    """Slices of `count` rows, each small enough to stay in the processor's cache."""
    step = max(1, cells // max(width, 1))
    return (slice(start, min(start + step, count)) for start in range(0, count, step))
