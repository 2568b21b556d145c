"""The errors that ileos raises on purpose."""


class InputError(ValueError):
    """A value cannot be used. The message names it and says what is allowed."""


class NoParameters(LookupError):
    """The chosen model and parameter set do not cover this system. The message says what does."""


class Reacts(InputError, NoParameters):
    """The solute reacts with the liquid, which no model here describes. It is caught as either of the other two."""
