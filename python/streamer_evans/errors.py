"""Why a question has no proved answer. No exception carries an estimate in place of a proof."""


class Error(Exception):
    """The base of all exceptions of this package."""


class BadInput(Error, ValueError):
    """The input is malformed, outside the model, or past a stated limit."""


class Unproved(Error):
    """A hypothesis of a lemma could not be verified. The statement may still be true."""


class TimedOut(Unproved, TimeoutError):
    """The time limit ran out."""


class NoSuchQuantity(Error):
    """The quantity does not exist, such as s(k) past the end of the curve."""


class Undecided(Error):
    """An enclosure is too wide to decide a comparison or a claim."""


class Refuted(Error):
    """A claim is proved to be false."""


class Rejected(Error):
    """A statement in a certificate is false, or could not be proved again."""


class GasWarning(UserWarning):
    """An input is far from any real gas, which hints at a slip of units, or a fit is poor."""
