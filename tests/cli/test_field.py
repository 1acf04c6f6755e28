"""A real field from the program: GeoJSON, zones, and rasters that GDAL must place on the map."""

import json
import math
import re

import numpy as np
import pandas as pd
import pytest
from osgeo import gdal, ogr, osr

gdal.UseExceptions()
PLANT = 0.0267 * 0.125
OUTER = [(0, 0), (21, 3), (24, 15), (11, 11), (2, 18)]
HOLE = [(5, 4), (9, 5), (7, 8)]
AREA = 259 - 7  # by the shoelace formula
ZONES = ('zone=[{name="A, resistant", area=[0, 0, 300, 60], susceptibility=0.3, landing=3},'
         '{name="grass", margin=1, crop=false, infected=0.2, aphids=0.1}]')


def sets(*settings):
    return [f"--set={setting}" for setting in settings]


def system(epsg):
    reference = osr.SpatialReference()
    reference.ImportFromEPSG(epsg)
    reference.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
    return reference


def polygon(epsg=25832, rings=(OUTER, HOLE)):
    """Rings in metres, put in Denmark by GDAL."""
    convert = osr.CoordinateTransformation(system(25832), system(epsg)).TransformPoint
    return {"type": "Polygon", "coordinates": [
        [list(convert(590_000 + x, 6_106_000 + y)[:2]) for x, y in [*ring, ring[0]]]
        for ring in rings]}


def collection(*geometries, epsg=25832):
    features = [{
        "type": "Feature",
        "properties": {
            "id": 7 + i,
            "name": f"Mark {i}"},
        "geometry": one} for i, one in enumerate(geometries)]
    return {"type": "FeatureCollection", "features": features,
            "crs": {"type": "name", "properties": {"name": f"urn:ogc:def:crs:EPSG::{epsg}"}}}


def save(padi, content, name="f.geojson"):
    text = content if isinstance(content, bytes) else json.dumps(content).encode()
    (padi.folder / name).write_bytes(text)
    return f"field.boundary={name}"


def area_of(padi, *settings):
    return padi.table("run", "--days", 1, *sets(*settings))[0]["plants"] * PLANT


def check_placing(path, shape):
    """To within a cell, those with data lie inside the polygon and the others outside it."""
    raster = gdal.Open(str(path))
    band = raster.GetRasterBand(1)
    has_data = band.GetMaskBand().ReadAsArray() > 0
    x0, ax, bx, y0, ay, by = raster.GetGeoTransform()
    cell = max(math.hypot(ax, ay), math.hypot(bx, by))
    geometry = ogr.CreateGeometryFromJson(json.dumps(shape))
    inner, outer = geometry.Buffer(-cell), geometry.Buffer(cell)
    assert 0.2 < has_data.mean() < 0.95
    rows, columns = (np.random.default_rng(1).integers(size, size=1500) for size in has_data.shape)
    for row, column in zip(rows + 0.5, columns + 0.5):
        centre = ogr.Geometry(ogr.wkbPoint)
        centre.AddPoint_2D(x0 + column * ax + row * bx, y0 + column * ay + row * by)
        assert outer.Contains(centre) if has_data[int(row),
                                                  int(column)] else not inner.Contains(centre)
    return raster


@pytest.mark.parametrize("bearing", [90, 0, 33.3, -130])
@pytest.mark.parametrize("epsg", [25832, 4326])
def test_the_plants_cover_the_polygon_and_gdal_puts_them_on_it(padi, tmp_path, epsg, bearing):
    shape = polygon(epsg)
    settings = [save(padi, collection(shape, epsg=epsg)), f"field.row_bearing={bearing}"]
    assert area_of(padi, *settings) == pytest.approx(AREA, rel=0.002)
    padi("run", *sets(*settings), "--rasters", 100, "--raster-format", "tif,npy,asc",
         "--out", "o")
    raster = check_placing(tmp_path / "o/plants_100.tif", shape)
    assert raster.GetSpatialRef().GetAuthorityCode(None) == str(epsg)
    cells = raster.ReadAsArray()[::-1]
    assert (np.where(cells == 2**32 - 1, 0, cells) == np.load(tmp_path / "o/plants_100.npy")).all()
    text = gdal.Open(str(tmp_path / "o/plants_100.asc"))
    assert ((text.GetRasterBand(1).GetMaskBand().ReadAsArray()[::-1] == 0) ==
            (cells == 2**32 - 1)).all()
    if epsg == 25832:
        _, east, _, _, north, _ = raster.GetGeoTransform()
        assert (east, north) == pytest.approx(
            [0.0267 * math.sin(math.radians(bearing)), 0.0267 * math.cos(math.radians(bearing))],
            abs=1e-9)


def test_the_forms_that_geojson_comes_in_give_one_field(padi):
    usual = area_of(padi, save(padi, collection(polygon())))
    outer, hole = polygon()["coordinates"]
    for geometry in ({
            "type": "Polygon",
            "coordinates": [outer[::-1], hole]}, {
                "type": "Polygon",
                "coordinates": [outer[:-1], hole[:-1]]}, {
                    "type": "MultiPolygon",
                    "coordinates": [[[[*at, 12.5] for at in outer], hole]]}, {
                        "type": "GeometryCollection",
                        "geometries": [{
                            "type": "Point",
                            "coordinates": outer[0]},
                                       polygon()]}):
        assert area_of(padi, save(padi, collection(geometry))) == usual
    for encoding in ("utf-8-sig", "utf-16"):
        assert area_of(padi, save(padi,
                                  json.dumps(collection(polygon())).encode(encoding))) == usual
    for other in (polygon(4326), {
            "type": "Feature",
            "geometry": polygon(4326)}, collection(polygon(3857), epsg=3857)):
        assert area_of(padi, save(padi, other)) == pytest.approx(usual, rel=0.002)


def test_a_feature_is_chosen_by_number_or_value(padi):
    square = polygon(rings=[[(40, 0), (50, 0), (50, 10), (40, 10)]])
    boundary = save(padi, collection(polygon(), square))
    for feature in (2, "#2", 8, "Mark 1", "id=8"):
        assert area_of(padi, boundary, f"field.feature={feature}") == pytest.approx(100, rel=0.003)
    assert "2 features: set field.feature" in padi.refusal("run", *sets(boundary))
    assert "1 (id=7), 2 (id=8)" in padi.refusal("run", *sets(boundary, "field.feature=3"))
    boundary = save(padi, collection(*[square] * 8))
    assert "fits both 1 (id=7) and 7" in padi.refusal("run", *sets(boundary, "field.feature=7"))


def test_a_number_that_is_also_the_value_of_other_features_is_refused(padi):
    fields = collection(*[polygon()] * 3)
    fields["features"][0]["properties"]["block"] = fields["features"][2]["properties"]["id"] = 2
    assert "fits both" in padi.refusal("run", *sets(save(padi, fields), "field.feature=2"))


def test_a_margin_does_not_follow_a_side_that_two_parts_share(padi):
    halves = [[[[x, 0], [x + 10, 0], [x + 10, 20], [x, 20]]] for x in (0, 10)]
    assert area_of(padi, f"field.boundary={{polygons={halves}}}",
                   'zone=[{name="m", margin=2, crop=false}]') == pytest.approx(16 * 16, rel=0.002)


def test_a_sprayed_trap_crop_is_not_refused_for_aphids_that_it_kills(padi):
    rows = padi.table("run", "--side", 1000, "--days", 70, "--memory", "100MB", *sets(
        'zone=[{name="crop", landing=0}, {name="trap", area=[0, 0, 1000, 20]}]',
        'spray=[{day=70, days=10, kill=1, zone="trap"}]', "dispersal.move_probability=0"))
    assert rows[-1]["aphids"] == 0 < rows[0]["immigrants"]
    assert "(field.boundary), a lower zone.aphids" in padi.refusal(
        "run", "--memory", "100MB",
        *sets(save(padi, collection(polygon())), 'zone=[{name="a", aphids=900}]'))


def test_a_resume_keeps_the_field_in_place_and_tells_of_a_zones_lost_spray(padi):
    spray = 'spray=[{day=90, kill=1, zone="%s"}]'
    padi("run", "--until", 72, "--checkpoint", "c",
         *sets(save(padi, collection(polygon())), ZONES, spray % "grass"))
    assert "is cancelled" in padi("resume", "c", *sets(spray % "A, resistant")).stderr
    moved = polygon(rings=[[(x + 128, y) for x, y in ring] for ring in (OUTER, HOLE)])
    assert "place on the map" in padi.refusal("resume", "c", *sets(save(padi, collection(moved))))


def swapped(shape):
    return {**shape, "coordinates": [[at[::-1] for at in ring] for ring in shape["coordinates"]]}


@pytest.mark.parametrize("content, cause", [
    (collection(swapped(polygon())), "axes swapped: the easting"),
    ({
        "type": "Polygon",
        "coordinates": [[[-35, 147], [-35, 147.001], [-35.001, 147]]]
    }, "axes swapped: the longitude"), (polygon(), "not in degrees.*-s_srs EPSG:CODE"),
    (collection(polygon(4326)), "is in degrees, but"),
    (collection(polygon(), epsg=2263), "EPSG::2263, is unknown.*ogr2ogr"),
    (collection(polygon(rings=[[(0, 0), (9, 9), (9, 0), (0, 9)]])), r"crosses itself.*\[5900"),
    (collection(polygon(rings=[[(0, 0), (5, 5), (9, 9), (9, 1), (5, 5), (0, 9)]])), "crosses it"),
    (collection(polygon(rings=[OUTER * 2])), "goes round twice"),
    (collection(polygon(rings=[OUTER, HOLE, HOLE])), "in another hole"),
    (collection(polygon(rings=[HOLE, [(20, 4), (29, 5), (27, 8)]])), "a hole lies outside"),
    ({"type": "Polygon", "coordinates": [[[43, -89], [43, -89.001], [43.001, -89]]]},
     "latitude -89, so it has its axes swapped"),
    (collection(polygon(rings=[[(0, 0), (9, 9)]])), "fewer than three"),
    (collection(polygon(rings=[[(0, 0), (9, 9), (4, 4)]])), "holds no plant"),
    (collection(polygon(rings=[[(0, 0), (90_000, 0), (0, 9)]])), "90 km across"),
    (collection({
        "type": "Point",
        "coordinates": [10, 55]}), "is a point"),
    (collection({
        "type": "LineString",
        "coordinates": OUTER}), "is a line"), (collection(None), "needs a polygon"),
    (collection(), "has no feature"),
    ({
        "type": "Polygon",
        "coordinates": OUTER}, r"rings of \[x, y\]"),
    ({
        "type": "Polygon",
        "coordinates": [[[i * 1e-7, i % 2] for i in range(50_002)]]}, "limit is 50000"),
    (b"[" * 100_000, "too deep: allowed 32"),
    (b'{"type": "Polygon", "coordinates": [[[1, 2], [1', "not JSON"),
    (b"\0\0\x27\x0a" + bytes(96),
     "a shapefile.*ogr2ogr -f GeoJSON -t_srs EPSG:4326 converted.geojson 'f.geojson'"),
    (b"SQLite format 3\0", "a GeoPackage.*ogr2ogr"),
    (b'<?xml version="1.0"?><kml>', "KML.*ogr2ogr")], ids=lambda value: str(value)[:24])
def test_a_bad_boundary_is_refused_with_its_cause(padi, content, cause):
    assert re.search(cause, padi.refusal("run", *sets(save(padi, content))))


@pytest.mark.parametrize("settings, cause",
                         [(["field.edges=wrap"], 'field.edges must be "absorb"'),
                          (["field.width=50"], "field.width does not apply with field.boundary"),
                          (["zone=[{margin=2}]"], "zone.name is missing"),
                          (['zone=[{name="a", width=2}]'], "unknown key zone.width"),
                          (['zone=[{name="a", crop="no"}]'], "true or false"),
                          (['zone=[{name="a", margin=2, area=[0, 0, 5, 5]}]'], "only one of"),
                          (['zone=[{name="a", polygon="degrees.json"}]'
                            ], "is in EPSG:4326, and the boundary in EPSG:25832"),
                          (['zone=[{name="a", polygon="degrees.json"}]', "field.boundary=none"
                            ], "needs a field.boundary"),
                          (['spray=[{day=80, kill=1, zone="b"}]'], "name of no zone")])
def test_settings_that_do_not_fit_a_boundary_are_refused(padi, settings, cause):
    save(padi, polygon(4326), "degrees.json")
    assert cause in padi.refusal("run", *sets(save(padi, collection(polygon())), *settings))


def test_a_zones_polygon_lies_where_its_file_says(padi, tmp_path):
    save(padi, collection(polygon(rings=[[(14, 4), (18, 4), (18, 9), (14, 9)]])), "z.json")
    zone = 'zone=[{name="z", polygon="z.json", infected=1}]'
    padi("run", "--days", 1, *sets(save(padi, collection(polygon())), zone, "field.row_bearing=25"),
         "--rasters", 70, "--raster-format", "tif", "--out", "o")
    raster = gdal.Open(str(tmp_path / "o/plants_70.tif"))
    rows, columns = (places + 0.5 for places in np.nonzero(raster.ReadAsArray() == 2))
    assert len(rows) * PLANT == pytest.approx(20, rel=0.005)
    middle = gdal.ApplyGeoTransform(raster.GetGeoTransform(), columns.mean(), rows.mean())
    assert middle == pytest.approx([590_016, 6_106_006.5], abs=0.02)


@pytest.mark.parametrize("bearing, across", [(90, (1, 0)), (0, (0, -1)), (270, (-1, 0))])
def test_the_wind_stays_geographic(padi, tmp_path, bearing, across):
    padi(
        "run", "--side", 400, "--days", 1, "--aphids", 70, "--out", "o",
        *sets(
            f"field.row_bearing={bearing}", "field.plant_spacing=0.1", "field.row_spacing=0.1",
            'zone=[{name="middle", area=[200, 200, 201, 201], aphids=400}]', "immigration.days=0",
            "dispersal={kernel='exponential', scale=1, move_probability=1}",
            "dispersal={wind_towards=90, wind_concentration=50}"
        ))
    aphids = pd.read_csv(tmp_path / "o/aphids_70.csv")
    drift = (aphids.x.mean() - 200, aphids.y.mean() - 200)
    assert drift == pytest.approx([10 * way for way in across], abs=5 * 10 / 20)


def test_a_season_on_zones_is_one_in_every_way_of_running_and_needs_no_file(padi, tmp_path):
    run = ["run", "--preset", "winter-barley", "--days", 70, *sets(
        save(padi, collection(polygon(4326), epsg=4326)), ZONES, "field.row_bearing=20",
        'spray=[{day=300, kill=0.8, zone="A, resistant"}]')]
    whole = padi(*run).stdout
    for way in (["--layout", "linked-list"], ["--layout", "packed-columns", "--threads",
                                              3], ["--simd", "off"]):
        assert padi(*run, *way).stdout == whole
    maps = ["--rasters", 332, "--raster-block", 4, "--raster-format", "asc,npy,tif"]
    padi(*run, *maps, "--out", "whole")
    padi(*run, "--until", 295, "--checkpoint", "c")
    assert "would be lost" in padi.refusal(*run, "--checkpoint", "f.geojson", "--force")
    (tmp_path / "f.geojson").unlink()
    assert padi("run", "whole/run.toml").stdout == whole
    padi("resume", "c", *maps, "--out", "resumed")
    for name in ("daily.csv", "zones.csv", "yield_loss_332.tif"):
        assert (tmp_path / "resumed" / name).read_bytes() == (tmp_path / "whole" /
                                                              name).read_bytes()
    assert "are fixed" in padi.refusal("resume", "c", *sets("zone.2.margin=2"))
    assert "are fixed" in padi.refusal("resume", "c", *sets("field.row_bearing=21"))
    assert padi("resume", "c", *sets("zone.1.susceptibility=0")).stdout != whole

    daily, zones = (pd.read_csv(tmp_path / "whole" / name) for name in ("daily.csv", "zones.csv"))
    assert list(zones.zone[:3]) == ["A, resistant", "grass", "(no zone)"]
    crop = zones[zones.zone != "grass"].assign(lost=zones.plants * zones.yield_loss).groupby("day")
    for name in ("plants", "plants_incubating", "plants_infected"):
        assert list(crop[name].sum()) == list(daily[name])
    assert list(zones.groupby("day").aphids.sum()) == list(daily.aphids)
    assert list(crop.aphids.sum() / crop.plants.sum()) == pytest.approx(list(
        daily.aphids_per_plant))
    assert list(crop.lost.sum() / crop.plants.sum()) == pytest.approx(list(daily.yield_loss))

    padi("resume", "c", "--rasters", 332, "--raster-format", "asc,npy,tif", "--out", "plants")
    losses = np.load(tmp_path / "plants/yield_loss_332.npy")
    assert np.isfinite(losses).sum() == daily.plants[0]
    assert np.nanmean(losses) == pytest.approx(daily.yield_loss.iloc[-1], rel=1e-5) != 0
    for kind in ("asc", "tif"):
        raster = gdal.Open(str(tmp_path / f"plants/yield_loss_332.{kind}"))
        band = raster.GetRasterBand(1)
        assert band.ComputeStatistics(False)[2] == pytest.approx(np.nanmean(losses), rel=1e-5)


def test_experiments_and_timings_run_inside_a_boundary(padi):
    settings = sets(f"field.boundary={[list(at) for at in OUTER]}", ZONES)
    index = padi.table("sensitivity", *settings, "--method", "oat", "--replicates", 3, "--vary",
                       "zone.2.aphids", "--output", "aphids")
    assert 0 < index[0]["value"] < 1
    rows = padi.table("compare", "--csv", *settings, "--days", 5, "--layout", "cohorts")
    assert {(row["width"], row["height"]) for row in rows} == {(899, 144)}
    assert "needs a field.boundary" in padi.refusal("run", "--rasters", 70, "--raster-format",
                                                    "tif", "--out", "o")


@pytest.mark.parametrize("bearing", [90, 8, 135])
@pytest.mark.parametrize("name", ["epsg25832", "wgs84"])
def test_the_danish_field(padi, tmp_path, shared, name, bearing):
    path = shared / f"field/dk_barley_0.55ha_{name}.geojson"
    settings = [f"field.boundary={path}", f"field.row_bearing={bearing}"]
    assert area_of(padi, *settings) == pytest.approx(5500.6, rel=0.002)
    padi("run", "--days", 1, *sets(*settings), "--rasters", 70, "--raster-format", "tif", "--out",
         "o")
    check_placing(tmp_path / "o/plants_70.tif",
                  json.loads(path.read_text())["features"][0]["geometry"])


def test_each_of_the_arlington_fields(padi, shared):
    path = shared / "field/arlington_wi_wgs84.geojson"
    for feature in json.loads(path.read_text())["features"]:
        shape = ogr.CreateGeometryFromJson(json.dumps(feature["geometry"]))
        shape.Transform(osr.CoordinateTransformation(system(4326), system(5070)))  # equal areas
        name = feature["properties"]["Name"]
        assert area_of(padi, f"field.boundary={path}", f"field.feature={name}",
                       "immigration.days=0") == pytest.approx(shape.GetArea(), rel=0.002)
