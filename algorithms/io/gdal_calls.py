"""GDAL's failures as clear errors, whether or not another plugin has turned its exceptions on."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager
from pathlib import Path

from osgeo import gdal

from ...core import CrownwiseError
from ...core.runtime.text import tr


class UnopenedError(CrownwiseError):
    """A raster is missing, or is not one."""


@contextmanager
def gdal_failure_as(message: str, kind: type[CrownwiseError] = CrownwiseError) -> Iterator[None]:
    """Raise `message`, followed by GDAL's own words, if a GDAL call in the block fails."""
    causes: list[str] = []

    def collect(level: int, _code: int, cause: str) -> None:
        if level >= gdal.CE_Failure:
            causes.append(cause)

    gdal.PushErrorHandler(collect)
    try:
        yield
    except RuntimeError as error:
        causes.append(str(error))
    finally:
        gdal.PopErrorHandler()
    if causes:
        raise kind(f"{message} {causes[-1]}")


def reading(name: str) -> AbstractContextManager[None]:
    """Raise if GDAL fails in the block, which reads from the file or layer of this name."""
    message = tr("{name} cannot be read; it may be truncated or damaged.")
    return gdal_failure_as(message.format(name=name))


def open_dataset(path: str) -> gdal.Dataset:
    message = tr("{name} cannot be opened as a raster.").format(name=Path(path).name)
    with gdal_failure_as(message, UnopenedError):
        dataset = gdal.Open(path)
    if dataset is None:
        raise UnopenedError(message)
    return dataset
