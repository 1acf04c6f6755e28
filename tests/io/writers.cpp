#include <padi/io/geotiff.hpp>
#include <padi/io/raster.hpp>
#include <padi/io/table.hpp>
#include <padi/simulation.hpp>

#include <doctest/doctest.h>

#include <locale>
#include <sstream>
#include <string>
#include <vector>

namespace {

struct GermanNumbers : std::numpunct<char> {
    char do_decimal_point() const override { return ','; }
    char do_thousands_sep() const override { return '.'; }
    std::string do_grouping() const override { return "\3"; }
};

/// What `write` puts in a stream whose locale would spoil a table.
template <class Write>
std::string written_by(const Write& write) {
    std::ostringstream out;
    out.imbue(std::locale{out.getloc(), new GermanNumbers});
    write(out);
    return out.str();
}

}  // namespace

TEST_CASE("rasters are written the right way up, in any locale") {
    const padi::Field field{.width = 5, .height = 3, .plant_spacing = 0.25, .row_spacing = 1.5};
    padi::Grid grid{field, 2};
    grid(0, 0) = 0x01020304;
    grid(2, 1) = 7;
    CHECK(written_by([&](std::ostream& out) { padi::write_esri_ascii(out, grid, field); }) ==
          "ncols 3\nnrows 2\nxllcorner 0\nyllcorner 0\ndx 0.5\ndy 3\n0 0 7\n16909060 0 0\n");

    const std::string npy = written_by([&](std::ostream& out) { padi::write_npy(out, grid); });
    REQUIRE(npy.size() == 128 + 6 * 4);
    CHECK(npy.find("'shape': (2, 3)") != std::string::npos);
    CHECK(npy.substr(128, 4) == "\4\3\2\1");
    CHECK(npy[128 + 5 * 4] == 7);
}

TEST_CASE("a simulation's aphids and plants are written, in any locale") {
    padi::Parameters parameters;
    parameters.field.width = 2000;
    parameters.field.height = 3;
    padi::Simulation field{parameters};
    field.add_aphid({{1234, 2}, 0.25F, padi::Stage::wingless, padi::Virus::incubating, 1});
    field.inoculate({1500, 1});
    CHECK(written_by([&](std::ostream& out) { padi::write_aphids(out, field); }) ==
          "x,y,stage,age,virus,incubation\n1234,2,wingless,0.25,incubating,1\n");
    CHECK(padi::plant_states(field)(1500, 1) == 1);
    CHECK(padi::count_plants(field, 1000).incubating.values() == std::vector<std::uint32_t>{0, 1});

    const std::vector<padi::Position> plants{{1000, 0}, {3, 2}};
    CHECK(written_by([&](std::ostream& out) { padi::write_infections(out, 1001, plants); }) ==
          "1001,1000,0\n1001,3,2\n");
}

TEST_CASE("a writer throws when its stream fails") {
    std::ostream nowhere{nullptr};
    const padi::Grid grid{padi::Field{}, 100};
    CHECK_THROWS_AS(padi::write_npy(nowhere, grid), std::ios_base::failure);
    CHECK_THROWS_AS(padi::write_esri_ascii(nowhere, grid, {}), std::ios_base::failure);
    CHECK_THROWS_AS(padi::write_infections(nowhere, 1, {}), std::ios_base::failure);
}

TEST_CASE("a raster of an impossible field is refused") {
    CHECK_THROWS_AS((padi::Grid{{.width = -1}, 1}), padi::InvalidInput);
    std::ostringstream out;
    CHECK_THROWS_AS(padi::write_esri_ascii(out, padi::Grid{{}, 500}, {.row_spacing = -1}),
                    padi::InvalidInput);
    CHECK(out.str().empty());
}

TEST_CASE("a GeoTIFF has its grid's cells, north row first, and needs the grid's own field") {
    const padi::Georeference map{
        {.epsg = 32630, .polygons = {{{{5e5, 6e6}, {5e5 + 3, 6e6}, {5e5, 6e6 + 2}}}}}};
    padi::Field field{.plant_spacing = 1, .row_spacing = 1};
    map.set_size(field);
    padi::Grid grid{field, 1};
    grid(0, 0) = 'a';
    grid(2, 1) = 'b';
    std::ostringstream out;
    padi::write_geotiff(out, grid, field, map);
    std::string cells;
    for (std::size_t i = 0; i < 6; ++i) cells += out.str().at(8 + 4 * i);
    CHECK(cells == std::string{0, 0, 'b', 'a', 0, 0});
    field.width = 4;
    CHECK_THROWS_AS(padi::write_geotiff(out, grid, field, map), padi::InvalidInput);
}
