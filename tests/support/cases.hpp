#pragma once

#include <padi/parameters.hpp>

#include <cstdint>
#include <string>
#include <vector>

namespace padi::test {

/// Every feature beyond the papers, on a field of several tiles.
inline Parameters everything_on() {
    Parameters p;
    p.seed = 0xFEDCBA9876543210;
    p.replicate = 7;
    p.field = {.width = 150, .height = 90, .tile = 64, .edges = Edges::wrap};
    p.immigration = {.infective_fraction = 0.3, .counts = {900, 0, 400, 50, 0, 0, 0, 300}};
    p.aphid.nymph_development = Curve{{4, 0}, {20, 0.3}};
    p.aphid.adult_ageing = Curve{{4, 0.02}, {25, 0.12}};
    p.aphid.fecundity = Curve{{5, 0}, {15, 3}, {25, 5}};
    p.aphid.survival = Curve{{0, 0.8}, {10, 0.97}};
    p.aphid.plant_capacity = 12.5;
    p.virus = {3, 2, 0.6, 0.4};
    p.dispersal = {0.2, {1.5, 0.25, 0.5, 9}};
    p.spray = {{6, 0.5, 3, Area{20, 10, 100, 70}}, {7, 0.3, 1}, {8, 0.6, 2, Area{64, 0, 128, 64}}};
    p.spray_rule = {.degree_days = 110, .kill = 0.7, .days = 2};
    return p;
}

/// The same with a crop, wings, a pace and a trap.
inline Parameters whole_season() {
    Parameters p = everything_on();
    p.immigration.trap = {{3, 100}, {7, 400}, {14, 150}};
    p.immigration.per_catch = 0.1;
    p.aphid.winged_offspring = Curve{{1, 0.05}, {12, 0.8}};
    p.virus.pace = Curve{{5, 0}, {13, 1}, {17, 2.5}};
    p.crop = {.sown = 1,
              .base = 1,
              .age = 4,
              .emergence = 40,
              .susceptibility = Curve{{0, 2}, {400, 0.5}},
              .fecundity = Curve{{100, 1.2}, {400, 0.8}},
              .survival = Curve{{200, 1}, {400, 0.95}},
              .damage = Curve{{0, 0.9}, {500, 0.1}}};
    return p;
}

/// That season on two polygons, of which one has a hole, with a cultivar and a grass margin.
inline Parameters real_field() {
    Parameters p = whole_season();
    p.field.edges = Edges::absorb;
    p.boundary = {
        {{{0.01, 0.3}, {3.9, 0}, {2.2, 5.1}, {3.3, 9}, {0.4, 8.2}}, {{1, 2}, {1.8, 2.3}, {1.1, 4}}},
        {{{0.2, 11.2}, {4, 11}, {3, 9.6}}}};
    p.zone = {
        {.name = "resistant", .area = Area{30, 0, 90, 50}, .susceptibility = 0.3, .landing = 2.5},
        {.name = "grass",
         .margin = 0.21,
         .crop = false,
         .infected = 0.1,
         .aphids = 0.2,
         .infective_fraction = 0.5}};
    p.spray.push_back({.day = 12, .kill = 0.2, .days = 2, .zone = "resistant"});
    return p;
}

inline constexpr int case_days = 24;

/// From 3 to 17 °C, in a pattern that takes no maths library to make.
inline double swinging(int day) {
    return 3 + day * 5 % 8 * 2;
}

struct Case {
    std::string name;
    Parameters parameters;
};

/// The fields on which every way of running must give one result.
inline std::vector<Case> cases() {
    const auto field = [](std::int64_t width, std::int64_t height, int tile, double immigrants,
                          double move, Edges edges = Edges::absorb) {
        Parameters p;
        p.field = {.width = width, .height = height, .tile = tile, .edges = edges};
        p.immigration.per_plant_per_day = immigrants;
        p.dispersal.move_probability = move;
        return p;
    };
    Parameters crowd = field(2, 2, 256, 2500, 0.05);
    crowd.immigration.days = 1;
    crowd.aphid.births_per_degree_day = 0.05;
    Parameters fertile = field(20, 20, 7, 0.01, 0.1);
    fertile.immigration.infective_fraction = 0.5;  // of only 16
    fertile.aphid.births_per_degree_day = 4;
    fertile.aphid.nymph_degree_days = 500;
    return {{"1 × 1", field(1, 1, 256, 30, 0.05)},
            {"1 × 900", field(1, 900, 256, 0.1, 0.05)},
            {"3 × 7 in tiles of 2", field(3, 7, 2, 2, 0.5, Edges::reflect)},
            {"777 × 301", field(777, 301, 256, 0.002, 0.05)},
            {"10,000 aphids on 2 × 2", crowd},
            {"all move, tiles of 1", field(12, 9, 1, 0.3, 1, Edges::wrap)},
            {"large litters", fertile},
            {"everything on", everything_on()}};
}

/// Fields with per-event draws. Gaps are drawn only for the smaller chances, which the last has for
/// its sprays and its choosy aphids too.
inline std::vector<Case> per_event_cases() {
    std::vector<Case> all{
        cases()[3], cases()[4], cases().back(), {"everything on, gently", everything_on()}};
    Parameters& gentle = all.back().parameters;
    gentle.dispersal.move_probability = 0.02;
    gentle.spray_rule.kill = 0.1;
    for (Spray& spray : gentle.spray) spray.kill /= 8;
    for (Case& run : all) {
        run.name += ", per event";
        run.parameters.draws = Draws::per_event;
    }
    return all;
}

inline std::vector<Case> season_cases() {
    Parameters gentle = whole_season();
    gentle.draws = Draws::per_event;
    gentle.dispersal.move_probability = 0.02;
    gentle.aphid.plant_capacity.reset();
    return {{"a whole season", whole_season()},
            {"a whole season, per event", gentle},
            {"a real field", real_field()}};
}

}  // namespace padi::test
