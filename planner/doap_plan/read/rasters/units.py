"""What a raster says of the unit of its heights."""

import re
from typing import Iterator, Optional

from osgeo import gdal, osr

from ...base import Refusal
from .opening import Raster

# Patterns for the name of each unit, with nothing but its letters, and its length in metres.
UNITS = {r"(us|survey|ussurvey)(ft|foot|feet)|(ft|foot|feet)(us|survey|ussurvey)|sft": 1200 / 3937,
         r"(int|intl|international|i)?(ft|foot|feet)(int|intl|international|i)?": 0.3048,
         r"m|met(re|er|ro)s?": 1, r"dm|decimet(re|er)s?": 0.1, r"cm|centimet(re|er)s?": 0.01,
         r"mm|millimet(re|er)s?": 0.001}
NONE = {"", "unknown", "unspecified", "undefined", "none", "no", "na", "elevation", "height", "unitless"}
ITEM = re.compile(r"((z|vert(ical)?|elev(ation)?|height)[ _]?)?unit(s|_?type)?|z[ _]units?", re.I)


def metres_in(name: str) -> Optional[float]:
    """A datum may follow the unit, as in "feet NAVD88" or "m above sea level"."""
    words = re.findall("[a-z]+", name.lower())
    return next((metres for count in range(len(words), 0, -1) for pattern, metres in UNITS.items()
                 if re.fullmatch(f"({pattern})(a?m?sl)?", "".join(words[:count]))), None)


def sidecars(dataset: gdal.Dataset) -> Iterator[str]:
    """The text of a .prj beside it. GDAL drops what Esri's forms say of heights."""
    for path in dataset.GetFileList() or ():
        if re.search(r"(\.prj|prj\.adf)$", path, re.I) and (file := gdal.VSIFOpenL(path, "rb")):
            yield bytes(gdal.VSIFReadL(1, 10_000, file) or b"").decode(errors="replace")
            gdal.VSIFCloseL(file)


def vertical_unit(system: Optional[osr.SpatialReference]) -> Optional[float]:
    return float(system.GetTargetLinearUnits("VERT_CS")) if system and system.IsVertical() else None


def declared_unit(raster: Raster) -> Optional[float]:
    """The metres in a unit of height, or None if nothing says."""
    dataset, band = raster.dataset, raster.dataset.GetRasterBand(1)
    names = [band.GetUnitType() or ""]
    names += [value for key, value in {**dataset.GetMetadata(), **band.GetMetadata()}.items() if ITEM.fullmatch(key)]
    for text in sidecars(dataset):
        names += re.findall(r'(?im)^zunits\s+(\w+)', text) + re.findall(r'(?s)VERT_?CS\[.*UNIT\["([^"]*)"', text)
    for name in names:
        if metres := metres_in(name):
            return metres
        if "".join(re.findall("[a-z]+", name.lower())) not in NONE:
            raise Refusal(f'{raster.file} has its values in "{name}", which is no known unit of height. '
                          "If they are heights, name their unit with --terrain-unit=m, ft or cm.")
    return vertical_unit(dataset.GetSpatialRef())
