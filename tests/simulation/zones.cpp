// A boundary and zones, each rule against arithmetic.

#include "support/cases.hpp"
#include "support/fields.hpp"

#include <padi/io/checkpoint.hpp>

#include <algorithm>
#include <cmath>
#include <sstream>

namespace padi::test {
namespace {

/// Plants a metre apart both ways.
Parameters in_metres(std::int64_t side, int tile = 32) {
    Parameters parameters = still(side, side, tile);
    parameters.field.plant_spacing = parameters.field.row_spacing = 1;
    return parameters;
}

/// The plants with x + y < 99, of which there are 4,950.
Parameters triangle() {
    Parameters parameters = in_metres(100);
    parameters.boundary = {{{{0, 0}, {99.9, 0}, {0, 99.9}}}};
    return parameters;
}

std::vector<std::int64_t> by_zone(const Plot& plot, std::int64_t ZoneCensus::*count) {
    std::vector<std::int64_t> counts;
    for (const ZoneCensus& zone : plot.zones()) counts.push_back(zone.*count);
    return counts;
}

/// By the winding number, and by the distance to each side.
bool is_inside(const Polygon& polygon, Vertex at, double margin, bool& near) {
    bool inside = false;
    for (const std::vector<Vertex>& ring : polygon) {
        double turned = 0;
        for (std::size_t i = 0; i < ring.size(); ++i) {
            const Vertex a{ring[i].x - at.x, ring[i].y - at.y};
            const Vertex b{ring[(i + 1) % ring.size()].x - at.x,
                           ring[(i + 1) % ring.size()].y - at.y};
            turned += std::atan2(a.x * b.y - a.y * b.x, a.x * b.x + a.y * b.y);
            const Vertex d{b.x - a.x, b.y - a.y};
            const double along =
                std::clamp(-(a.x * d.x + a.y * d.y) / (d.x * d.x + d.y * d.y), 0.0, 1.0);
            near = near || std::hypot(a.x + along * d.x, a.y + along * d.y) < margin;
        }
        inside = inside != (std::abs(turned) > 1);
    }
    return inside;
}

}  // namespace

TEST_CASE("a plant exists if its centre is inside, and is in a margin if that is near an edge") {
    const Parameters parameters = real_field();
    const detail::ZoneMap map{parameters};
    std::int64_t plants = 0;
    for (std::int64_t number = 0; number < parameters.field.plants(); ++number) {
        const Position plant{number % parameters.field.width, number / parameters.field.width};
        const Vertex centre{(static_cast<double>(plant.x) + 0.5) * 0.0267,
                            (static_cast<double>(plant.y) + 0.5) * 0.125};
        bool near = false;
        bool inside = false;
        for (const Polygon& polygon : parameters.boundary)
            inside =
                is_inside(polygon, centre, parameters.zone[1].margin.value_or(0), near) || inside;
        const int zone = near                                                       ? 2
                         : parameters.zone[0].area.value_or(Area{}).contains(plant) ? 1
                                                                                    : 0;
        REQUIRE(map.zone_at(plant) == (inside ? zone : detail::outside_field));
        plants += inside;
    }
    CHECK(map.plants() == plants);
}

TEST_CASE("zones cover an area, a margin, a polygon, a grid or all, and the later one holds") {
    Parameters parameters = in_metres(100);
    Grid grid{parameters.field, 30};
    grid(3, 3) = grid(1, 1) = 7;
    parameters.zone = {{.name = "all"},
                       {.name = "edge", .margin = 3, .crop = false},
                       {.name = "block", .area = Area{0, 0, 10, 20}},
                       {.name = "square", .polygon = {{{{70, 10}, {80, 10}, {80, 20}, {70, 20}}}}},
                       {.name = "grid", .grid = grid}};
    const std::int64_t edge = 100 * 100 - 94 * 94 - (200 - 7 * 17) - (100 - 49);
    CHECK(by_zone(Plot{parameters}, &ZoneCensus::plants) ==
          std::vector<std::int64_t>{10'000 - edge - 1300, edge, 200, 100, 1000, 0});
}

TEST_CASE("immigrants come by the plants that exist, and land by their zones' weights") {
    Parameters parameters = triangle();
    parameters.immigration = {.per_plant_per_day = 20, .days = 1};
    parameters.zone = {{.name = "trap crop", .area = Area{0, 0, 10, 10}, .landing = 12},
                       {.name = "netted", .area = Area{10, 0, 20, 10}, .landing = 0}};
    Plot plot{parameters};
    CHECK(plot.step(idle).immigrants == 99'000);
    const std::vector<std::int64_t> aphids = by_zone(plot, &ZoneCensus::aphids);
    CHECK(is_binomial(aphids[0], 99'000, 1200.0 / (1200 + 4750)));
    CHECK((aphids[1] == 0 && aphids[0] + aphids[2] == 99'000));

    // Within a zone they are multinomial too, so each plant's count has that variance.
    const AphidCounts counts = plot.count_aphids();
    Sample rest;
    for (std::int64_t number = 0; number < 10'000; ++number) {
        const Position at{number % 100, number / 100};
        const double count = counts.healthy(at.x, at.y) + counts.carriers(at.x, at.y);
        REQUIRE(plot.has_plant(at) == (at.x + at.y < 99));
        if (!plot.has_plant(at)) REQUIRE(count == 0);
        if (plot.has_plant(at) && !Area{0, 0, 20, 10}.contains(at)) rest.add(count);
    }
    CHECK(std::abs(rest.variance() - 99'000.0 / 5950) < allowed_errors * rest.variance_error());
}

TEST_CASE("an aphid that lands outside the boundary is an emigrant, unless its kernel is uniform") {
    Parameters parameters = triangle();
    parameters.dispersal.move_probability = 1;
    parameters.zone = {{.name = "corner", .area = Area{0, 0, 30, 30}, .aphids = 10}};
    Plot plot{parameters, jump_by(60, 10)};
    const auto beyond = std::ranges::count_if(aphids_of(plot), [](const Aphid& aphid) {
        return aphid.position.x + aphid.position.y + 70 >= 99;
    });
    CHECK(plot.step(idle).emigrants == beyond);
    CHECK(refusal_of([&] {
              plot.add_aphid({.position = {60, 60}});
          }).ends_with("outside field.boundary"));
    CHECK(refusal_of([&] { plot.inoculate({60, 60}); }).ends_with("outside field.boundary"));

    Simulation<Cohorts, UniformRandom> anywhere{parameters};
    CHECK(anywhere.step(idle).aphids == 9000);
    CHECK(is_binomial(anywhere.zones().front().aphids, 9000, 900.0 / 4950));
}

TEST_CASE_TEMPLATE("cultivars differ in their chance, in tiles of one zone and of several", Layout,
                   ArrayOfRecords, Cohorts) {
    for (const double inoculation : {1.0, 0.4}) {
        Parameters parameters = in_metres(200, 64);
        parameters.virus = {.plant_incubation_days = 9, .inoculation = inoculation};
        parameters.zone = {
            {.name = "resistant", .area = Area{0, 0, 100, 200}, .susceptibility = 0.25}};
        Simulation<Layout, AnyKernel> plot{parameters};
        for (std::int64_t plant = 0; plant < 40'000; ++plant)
            plot.add_aphid({.position = {plant % 200, plant / 200}, .virus = Virus::infective});
        for (int day = 1; day <= 3; ++day) {
            plot.step(idle);
            CHECK(is_binomial(plot.zones()[0].plants_incubating, 20'000,
                              1 - std::pow(1 - inoculation / 4, day)));
            CHECK(is_binomial(plot.zones()[1].plants_incubating, 20'000,
                              1 - std::pow(1 - inoculation, day)));
        }
    }
}

TEST_CASE("a grass margin knows nothing of the crop, and is in no count of plants") {
    Parameters parameters = in_metres(200, 64);
    parameters.zone = {{.name = "grass", .margin = 20, .crop = false}};
    parameters.crop = {.sown = 0,
                       .emergence = 5,
                       .susceptibility = 0.5,
                       .fecundity = 0.25,
                       .survival = 0.6,
                       .damage = 0.8};
    Plot plot{parameters};
    stock(plot, {.stage = Stage::wingless, .virus = Virus::infective});
    const Census first = plot.step({.temperature = 10});
    CHECK(by_zone(plot, &ZoneCensus::plants_incubating) == std::vector<std::int64_t>{14'400, 0});
    CHECK(
        (first.plants_incubating == 0 && first.yield_loss == 0 && first.aphids_off_crop == 14'400));
    CHECK(is_binomial(first.deaths, 25'600, 0.4));

    const Census second = plot.step({.fecundity = 2, .temperature = 10});
    const std::int64_t on_crop = second.wingless - 14'400;
    const auto is_poisson = [](std::int64_t count, double mean) {
        return std::abs(static_cast<double>(count) - mean) < allowed_errors * std::sqrt(mean);
    };
    CHECK(is_poisson(second.aphids_off_crop - 14'400, 2 * 14'400));
    CHECK(is_poisson(plot.zones()[1].aphids - on_crop, 0.5 * static_cast<double>(on_crop)));
    CHECK(is_binomial(second.plants_incubating, on_crop, 0.5));
    CHECK(second.yield_loss ==
          doctest::Approx(0.8 * static_cast<double>(second.plants_incubating) / 25'600));
    CHECK((plot.zones()[0].yield_loss == 0 && plot.zones()[1].yield_loss == second.yield_loss));
}

TEST_CASE("a spray in a zone reaches only the plants on which that zone holds") {
    Parameters parameters = in_metres(200, 64);
    parameters.zone = {{.name = "headland", .margin = 30}, {.name = "grass", .margin = 10}};
    parameters.spray = {{.kill = 0.7, .zone = "headland"},
                        {.kill = 0.5, .area = Area{0, 0, 100, 200}, .zone = "grass"}};
    Plot plot{parameters};
    stock(plot, {});
    const Census census = plot.step(idle);
    const std::vector<std::int64_t> left = by_zone(plot, &ZoneCensus::aphids);
    CHECK(is_binomial(left[0], 180 * 180 - 140 * 140, 0.3));
    CHECK(is_binomial(left[1] - 3800, 3800, 0.5));
    CHECK((left[2] == std::int64_t{140} * 140 && census.killed == 40'000 - census.aphids));
}

TEST_CASE("a zone starts with its share of infected plants, and with nymphs of eight ages") {
    for (const double share : {0.1, 0.75, 1.0}) {
        Parameters parameters = in_metres(100);
        parameters.virus.pace = 0;
        parameters.crop = {
            .sown = -3, .age = 100, .emergence = 1000, .damage = Curve{{0, 1}, {200, 0}}};
        parameters.zone = {
            {.name = "volunteers",
             .area = Area{0, 0, 100, 60},
             .infected = share,
             .aphids = 0.5005,
             .infective_fraction = 0.2},
            {.name = "grass", .area = Area{0, 60, 100, 80}, .crop = false, .infected = 0.5}};
        Plot plot{parameters};
        const std::int64_t infected = std::llround(share * 6000);
        CHECK(is_binomial(plot.census().aphids_infective, 3003, 0.2));
        for (int eighth = 0; eighth < 8; ++eighth)
            CHECK(std::ranges::count(aphids_of(plot), static_cast<float>(2 * eighth + 1) / 16,
                                     &Aphid::age) == 375 + (eighth < 3));
        std::int64_t in_south = 0;
        plot.for_each_bitten_plant(
            [&](const BittenPlant& plant) { in_south += plant.position.y < 30; });
        CHECK(is_binomial(in_south, infected, 0.5));

        std::stringstream saved;
        save_checkpoint(saved, plot);
        plot = Checkpoint{saved}.restore(AnyKernel{});
        const Census first = plot.step({.temperature = 0});
        CHECK((first.plants_infected == infected && first.plants_primary == infected &&
               first.plants_newly_infected == infected));
        CHECK((first.plants_incubating == 0 && first.aphids == 3003));
        CHECK(first.yield_loss == doctest::Approx(0.5 * share * 6000 / 8000));
        CHECK(std::ssize(plot.newly_infected()) == infected + 1000);
        CHECK(by_zone(plot, &ZoneCensus::plants_infected) ==
              std::vector<std::int64_t>{infected, 1000, 0});
        CHECK(plot.step({.temperature = 0}).plants_newly_infected == 0);
        CHECK_THROWS_AS((Plot{parameters, {}, {.max_aphids = 3000}}), PopulationLimit);
    }
}

TEST_CASE("zones that cannot be are refused, and their shapes are fixed for a run") {
    const auto refusal_with = [](const auto& change) {
        Parameters parameters = triangle();
        parameters.zone = {{.name = "a"}};
        Plot plot{parameters};
        change(parameters);
        const std::string when_new = refusal_of([&] { Plot{parameters}.day(); });
        return when_new.empty() ? refusal_of([&] { plot.set_parameters(parameters); }) : when_new;
    };
    using P = Parameters;
    CHECK(refusal_with([](P& p) { p.field.edges = Edges::wrap; }).ends_with("must be \"absorb\""));
    CHECK(refusal_with([](P& p) { p.zone.push_back(p.zone[0]); }).starts_with("two zones"));
    CHECK(refusal_with([](P& p) { p.zone[0].name = "=1+1"; }).starts_with("zone.name"));
    CHECK(refusal_with([](P& p) { p.zone[0].landing = 0; }).ends_with("nowhere to land"));
    CHECK(refusal_with([](P& p) {
              p.zone[0].infected = 2;
          }).starts_with("in zone \"a\", zone.infected = 2"));
    CHECK(refusal_with([](P& p) { p.zone[0].grid = Grid{{}, 1}; }).ends_with("another field"));
    CHECK(refusal_with([](P& p) { p.spray = {{.zone = "b"}}; }).ends_with("the name of no zone"));
    CHECK(refusal_with([](P& p) {
              p.boundary[0][0][0].x = std::nan("");
          }).starts_with("field.boundary = nan"));
    CHECK(refusal_with([](P& p) {
              p.boundary = {{{{0, 0}, {0.1, 0}, {0, 0.1}}}};
          }).starts_with("field.boundary holds no plant"));
    CHECK(refusal_with([](P& p) { p.zone[0].margin = 2; }).starts_with("the zones are fixed"));
    CHECK(refusal_with([](P& p) { p.zone[0].susceptibility = 0.5; }).empty());
}

}  // namespace padi::test
