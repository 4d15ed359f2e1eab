"""Heights as they come. Unless a test says otherwise, the ground rises 8% to the east, along the horseshoe's link."""

import zipfile

import numpy as np
import pytest
from osgeo import gdal, osr

from conftest import sql
from maps import EAST, NORTH, SRID, horseshoe, system
from test_spared_links import LINK, links, zigzag

WHOLE, WEST, EASTERN = (-100, 200), (-100, 50), (50, 200)


def hill(x):
    return 100 + 0.08 * x


@pytest.fixture
def raster(tmp_path):
    def raster(name, height=hill, span=WHOLE, unit="", reference=None, alpha=None, **translation):
        x = np.tile(np.arange(*span, 10) + 5.0, (130, 1))
        file = gdal.GetDriverByName("MEM").Create("", x.shape[1], 130, 2 if alpha else 1, gdal.GDT_Float32)
        file.SetGeoTransform([EAST + span[0], 10, 0, NORTH + 1200, 0, -10])
        file.SetSpatialRef(reference or system(SRID))
        file.GetRasterBand(1).WriteArray(height(x) + 0 * x)
        if unit:
            file.GetRasterBand(1).SetUnitType(unit)
        if alpha:
            file.GetRasterBand(2).WriteArray(255 * alpha(x))
            file.GetRasterBand(2).SetColorInterpretation(gdal.GCI_AlphaBand)
        gdal.Translate(str(tmp_path / name), file, **translation)
        return tmp_path / name
    return raster


def zipped(path, *members):
    """With the files that go with each."""
    with zipfile.ZipFile(path, "w") as archive:
        for member in members:
            for file in member.parent.glob(f"{member.stem}.*"):
                archive.write(file, f"download/{file.name}")
    return path


@pytest.fixture
def slope(plan):
    def slope(terrain, town=None, **options):
        result = plan(town or horseshoe(), terrain=terrain, spacing=0, **options)
        assert "does not say" not in result.printed
        return [row["slope"] and round(row["slope"], 3) for row in result.rows("links")]
    return slope


def test_slopes(slope, raster):
    assert slope(raster("hill.tif")) == [0.08]
    assert slope(raster("hill.tif"), profile="wheelchair") == []
    assert slope(raster("steep.tif", lambda x: 0.11 * x)) == []


def test_a_bridge_follows_its_deck(slope, raster, save):
    valley = raster("valley.tif", lambda x: hill(x) - 9 * (abs(x - 50) < 10))
    assert slope(valley) == []
    assert slope(valley, horseshoe().way("50 -500,50 500", "waterway=river"), cross="water") == [0.08]


@pytest.mark.parametrize("unit, metres", [("ft", 0.3048), ("US survey foot", 0.3048), ("Feet (NAVD88)", 0.3048),
                                          ("cm", 0.01), ("Centimeters", 0.01), ("metre", 1)])
def test_a_unit_by_its_name(slope, raster, unit, metres):
    assert slope(raster("hill.tif", lambda x: hill(x) / metres, unit=unit)) == [0.08]


def test_a_unit_by_other_means(slope, raster, tmp_path):
    def feet(x):
        return hill(x) / 0.3048

    compound = osr.SpatialReference()
    compound.SetFromUserInput(f"EPSG:{SRID}+6360")
    assert slope(zipped(tmp_path / "a.zip", raster("vertical.tif", feet, reference=compound))) == [0.08]
    assert slope(zipped(tmp_path / "b.zip", raster("esri.asc", feet, reference=compound, format="AAIGrid"))) == [0.08]
    assert slope(raster("item.tif", feet, metadataOptions=["Z_UNITS=feet"])) == [0.08]
    assert slope(raster("wrong.tif", feet, unit="m"), terrain_unit="ft") == [0.08]


def test_a_unit_that_is_in_doubt(plan, refusal, raster, tmp_path):
    assert "no known unit of height" in refusal(horseshoe(), terrain=raster("slope.tif", unit="degrees"))
    town = horseshoe().way("-90 500,0 500", "highway=path")
    for y in range(100, 900, 100):
        town.way(f"100 {y},190 {y}", "highway=path")
    assert "half of the streets are steeper than 26%" in plan(
        town, terrain=raster("feet.tif", lambda x: hill(x) / 0.3048)).printed
    gdal.Warp(str(tmp_path / "plane.tif"), str(raster("hill.tif")), dstSRS="+proj=utm +zone=31 +units=us-ft")
    assert "its positions are in feet" in plan(horseshoe(), terrain=tmp_path / "plane.tif").printed


def test_the_heights_among_other_layers(slope, refusal, raster, tmp_path):
    other = raster("tile_other.tif", lambda x: 7)
    assert "tile_other.tif or download/tile_z.tif" in refusal(
        horseshoe(), terrain=zipped(tmp_path / "a.zip", raster("tile_z.tif"), other))
    quality = raster("tile_num.tif", lambda x: 7)
    assert "has no heights" in refusal(horseshoe(), terrain=zipped(tmp_path / "b.zip", quality))
    assert slope(zipped(tmp_path / "c.zip", raster("tile_z.tif"), quality)) == [0.08]
    assert slope(zipped(tmp_path / "d.zip", raster("tile_dem.tif"), other)) == [0.08]


def test_all_tiles_are_used(slope, raster, tmp_path):
    west, east = raster("west.tif", span=WEST), raster("east.tif", lambda x: 100 * hill(x), EASTERN, unit="cm")
    assert slope(west) == [None] and slope([west, east]) == [0.08]
    assert slope(zipped(tmp_path / "outer.zip", zipped(tmp_path / "inner.zip", west), east)) == [0.08]
    gdal.Warp(str(tmp_path / "degrees.tif"), str(raster("wide.tif", span=(20, 200))), dstSRS="EPSG:4326",
              resampleAlg="bilinear", dstNodata=-1)
    assert slope(zipped(tmp_path / "both.zip", west, tmp_path / "degrees.tif")) == [pytest.approx(0.08, abs=0.015)]


@pytest.mark.parametrize("void", [-9999, -32767, -3.4e38, np.nan, 65535, "alpha"])
def test_a_void_is_no_height(plan, raster, void):
    terrain = raster("holed.tif", lambda x: np.where(abs(x - 50) < 10, 0 if void == "alpha" else void, hill(x)),
                     alpha=(lambda x: abs(x - 50) >= 10) if void == "alpha" else None)
    result = plan(horseshoe(), terrain=terrain, spacing=0)
    assert [row["slope"] for row in result.rows("links")] == [None] and "No link is steeper" not in result.printed


def test_a_table_of_tiles(slope, database):
    sql(database, f"""
        CREATE TABLE "Our heights" AS
        SELECT ST_Tile(ST_SetValues(
            ST_AddBand(ST_MakeEmptyRaster(30, 130, {EAST - 100}, {NORTH + 1200}, 10, -10, 0, 0, {SRID}), '16BSI'::text),
            1, 1, 1, ARRAY(SELECT ARRAY(SELECT 80.0::float8 * x FROM generate_series(1, 30) x)
                           FROM generate_series(1, 130))), 7, 50) AS "100%" """)
    assert slope('"Our heights"', terrain_unit="cm") == [0.08]
    sql(database, 'DROP TABLE "Our heights"')


def test_the_guess_at_hillsides_is_told_and_heights_overrule_it(plan, raster):
    assert "Land within 400 m of hairpin bends is taken to be a hillside" in plan(zigzag(2), profile="child").printed
    assert links(plan, zigzag(2), "wheelchair", terrain=raster("level.tif", lambda x: 50, (-700, 300))) == [LINK]
