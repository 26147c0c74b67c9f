class CentrecutError(RuntimeError):
    """The solve failed."""


class InputError(CentrecutError, ValueError):
    """Centrecut refused the model or an option. The message says why."""


class VersionError(CentrecutError):
    """This version of PyPSA or linopy cannot be served."""
