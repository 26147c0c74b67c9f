"""Which versions of PyPSA and linopy are served."""

import re
import warnings
from importlib.metadata import PackageNotFoundError, version

from ._errors import VersionError

#: The oldest and the newest series that were tested.
TESTED = {"pypsa": ((0, 32), (1, 4)), "linopy": ((0, 4), (0, 10))}


def check_version(package: str) -> None:
    """Refuses an older version. A newer one usually works, so it gets a warning."""
    oldest, newest = TESTED[package]
    served = "Centrecut works with {} {}.{} to {}.{}".format(package, *oldest, *newest)
    try:
        installed = version(package)
    except PackageNotFoundError:
        raise VersionError(f'{served}, which is not installed. Run "pip install {package}".') from None
    series = tuple(int(number) for number in re.findall(r"\d+", installed)[:2])
    if series < oldest:
        raise VersionError(f'{served}, but this is {installed}. Run "pip install --upgrade {package}".')
    if series > newest:
        warnings.warn(f"{served}, and was not tested with {installed}. Check its results once.", stacklevel=3)
