"""Proved growth rates of ripples on negative streamer fronts.

>>> import streamer_evans as se
>>> front = se.Front("-1", "0.1")
>>> s = front.growth("0.144")
>>> "0.0518992245761079" in s and s > 0
True

Each `Enclosure` holds the true value for the exact numbers given. A `str`, `int`, `Decimal` or
`Fraction` is exact, and a `float` means its shortest decimal. What cannot be proved raises an `Error`.
"""

from . import _native, testing
from ._audit import Audit, Finding, audit, audit_paper
from ._certificate import Certificate, Verification
from ._enclosure import Enclosure
from ._front import (
    Curve,
    DampedModes,
    EvansValue,
    Front,
    Profile,
    RisingCurve,
    SeparateRates,
    Slope,
    Spectrum,
    StableRange,
    UnstableBand,
)
from ._gas import PhysicalFront, physical
from ._layer import Layer, LayerCurve
from ._mode import Mode, Perturbation
from ._numbers import Number
from ._progress import Progress
from ._region import Region, RegionCell, region
from ._result import Figure, Growth, Result, Samples
from ._sweep import Row, Sweep, merge, read_sweep, sweep
from .errors import (
    BadInput,
    Error,
    GasWarning,
    NoSuchQuantity,
    Refuted,
    Rejected,
    TimedOut,
    Undecided,
    Unproved,
)

__version__ = _native.VERSION

__all__ = [
    "Audit", "BadInput", "Certificate", "Curve", "DampedModes", "Enclosure", "Error", "EvansValue", "Figure",
    "Finding", "Front", "GasWarning", "Growth", "Layer", "LayerCurve", "Mode", "NoSuchQuantity", "Number",
    "Perturbation", "PhysicalFront", "Profile", "Progress", "Refuted", "Region", "RegionCell", "Rejected",
    "Result", "RisingCurve", "Row", "Samples", "SeparateRates", "Slope", "Spectrum", "StableRange", "Sweep",
    "TimedOut", "Undecided", "Unproved", "UnstableBand", "Verification", "audit", "audit_paper", "merge",
    "physical", "read_sweep", "region", "sweep", "testing",
]  # fmt: skip
