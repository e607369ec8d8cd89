"""What all results share: a report, a certificate, and for some a plot and samples."""

from __future__ import annotations

import copy
import json
import os
from collections.abc import Callable, Mapping
from decimal import Decimal
from typing import Any, Generic, NamedTuple, TypeAlias, TypeVar

from . import _native
from ._certificate import Certificate
from ._enclosure import Enclosure
from ._progress import Call, Terms

Path: TypeAlias = str | os.PathLike[str]
Question: TypeAlias = Callable[[Call], _native.Proof]
_Proved = TypeVar("_Proved", _native.Front, _native.Layer)


def enclosure(ends: Mapping[str, str]) -> Enclosure:
    """An enclosure from the library's JSON."""
    return Enclosure(ends["lo"], ends["hi"])


class Solver(Generic[_Proved]):
    """A front or a layer of the extension, which is proved when it is first needed in a process."""

    def __init__(self, kind: type[_Proved], *arguments: object) -> None:
        self._kind: Callable[..., _Proved] = kind
        self._arguments = arguments
        self._proved: _Proved | None = None

    def get(self, call: Call) -> _Proved:
        if self._proved is None:
            self._proved = self._kind(*self._arguments, call)
        return self._proved

    def summary(self, call: Call) -> _native.Proof:
        return self.get(call).summary()

    def ask(self, method: str, arguments: tuple[object, ...], call: Call) -> _native.Proof:
        proof: _native.Proof = getattr(self.get(call), method)(*arguments, call)
        return proof

    def __reduce__(self) -> tuple[Any, ...]:
        return Solver, (self._kind, *self._arguments)


class Figure:
    """A plot of the centres of enclosures. It is no part of a proof. A notebook displays it."""

    def __init__(self, figure: _native.Figure) -> None:
        self._figure = figure

    def svg(self) -> str:
        """The text of an SVG file."""
        return self._figure.svg()

    def png(self) -> bytes:
        """The bytes of a PNG file."""
        return self._figure.png()

    def pdf(self) -> bytes:
        """The bytes of a PDF file, with its fonts embedded."""
        return self._figure.pdf()

    def write(self, path: Path) -> None:
        """Writes PNG if the name ends in `.png`, PDF if it ends in `.pdf`, and otherwise SVG."""
        self._figure.write(path)

    _repr_svg_ = svg


class Samples(NamedTuple):
    """Enclosures of a function at exact points. `numpy.array` of a column has a row for each."""

    points: list[Decimal]
    columns: dict[str, list[Enclosure]]


class Reported:
    """Something that prints as the command line reports it."""

    def _read(self, proof: _native.Proof) -> None:
        self._text: str = proof.text().rstrip()
        self._data: dict[str, Any] = json.loads(proof.json())

    def _enclosure(self, key: str) -> Enclosure:
        return enclosure(self._data[key])

    def to_dict(self) -> dict[str, Any]:
        """The keys that the command line gives with `--json`."""
        return copy.deepcopy(self._data)

    def __repr__(self) -> str:
        return self._text


class Result(Reported):
    """A proved result. It prints with the statement that was proved.

    A pickle holds its numbers but not its witnesses. What needs those, such as a plot, proves them again.
    """

    _inputs: tuple[Path, ...] = ()

    def __init__(self, terms: Terms, question: Question, proof: _native.Proof | None = None) -> None:
        self._terms, self._question, self._answer = terms, question, proof
        self._read(self._proof)

    @property
    def _proof(self) -> _native.Proof:
        if self._answer is None:
            with self._terms.call() as call:
                self._answer = self._question(call)
        return self._answer

    def __getstate__(self) -> dict[str, Any]:
        return vars(self) | {"_answer": None}

    def _check_output(self, path: Path | None) -> None:
        if path is not None:
            _native.check_output(path, self._inputs)

    def certificate(self, path: Path | None = None) -> Certificate:
        """The statements with their witnesses, for others to verify. With a `path`, also writes it."""
        self._check_output(path)
        with self._terms.call() as call:
            certificate = Certificate(self._proof.certificate(call))
        if path is not None:
            certificate.write(path)
        return certificate


class Plotted(Result):
    """A result that has a picture."""

    def plot(self, path: Path | None = None) -> Figure:
        """The picture that `--plot` draws. With a `path`, also writes it: SVG, PNG or PDF."""
        self._check_output(path)
        with self._terms.call() as call:
            figure = Figure(self._proof.figure(call))
        if path is not None:
            figure.write(path)
        return figure


class Sampled(Plotted):
    """A proved function."""

    def samples(self, path: Path | None = None) -> Samples:
        """Enclosures at enough points to draw it. With a `path`, also writes what `--csv` does."""
        self._check_output(path)
        with self._terms.call() as call:
            text = self._proof.csv(call)
        if path is not None:
            _native.write_text(path, text)
        header, *rows = (line.split(",") for line in text.splitlines())
        columns = {
            header[at].removesuffix("_lo"): [Enclosure(row[at], row[at + 1]) for row in rows]
            for at in range(1, len(header), 2)
        }
        return Samples([Decimal(row[0]) for row in rows], columns)


class Growth(Enclosure):
    """An enclosure of a growth rate: for k > 0, a simple, locally unique zero of the Evans function.

    It is proved to lie on the branch from k = 0 only with `on_curve`.
    """

    __slots__ = ("_result",)

    def __init__(self, result: Result) -> None:
        super().__init__(**result._data["s"])
        self._result = result

    @property
    def isolation(self) -> Enclosure | None:
        """An interval in which the Evans function has no other real zero. There is none at k = 0.

        That holds between `lo` and `hi`; a format with fewer digits widens it.
        """
        ends = self._result._data["isolation"]
        return None if ends is None else enclosure(ends)

    @property
    def proof(self) -> Result:
        """Prints what was proved, and what was not."""
        return self._result

    def certificate(self, path: Path | None = None) -> Certificate:
        """The statement with its witnesses, for others to verify. With a `path`, also writes it."""
        return self._result.certificate(path)

    def __reduce__(self) -> tuple[Any, ...]:
        return Growth, (self._result,)
