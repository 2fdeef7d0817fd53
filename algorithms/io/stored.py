"""Files that are read whole, such as models: their size is checked before a byte is read."""

from __future__ import annotations

from pathlib import Path

from ...core import CrownwiseError
from ...core.runtime.text import tr

# Room for the largest in use: a classifier of 400 bands and 20 classes would take about 90 MB.
MOST_BYTES = 200_000_000


def read_stored(path: Path) -> bytes:
    """Return a file's content, or say that it is missing, unreadable or far too large."""
    try:
        if not path.is_file():
            raise CrownwiseError(tr("There is no file at {path}.").format(path=path))
        if (size := path.stat().st_size) > MOST_BYTES:
            message = tr(
                "{name} is {size:,.0f} MB, and no file of the kind wanted here is over {most} MB. "
                "Check that it is the right file."
            )
            raise CrownwiseError(
                message.format(name=path.name, size=size / 1e6, most=MOST_BYTES // 10**6)
            )
        return path.read_bytes()
    except OSError as error:
        message = tr("{name} cannot be opened: {cause}.")
        raise CrownwiseError(message.format(name=path.name, cause=error.strerror)) from None
