#pragma once

#include <padi/padi.hpp>

#include <array>
#include <cstdint>
#include <initializer_list>

namespace padi::test {

/// Makes up settings, days and aphids, and favours the values at which the engine changes its way.
class RandomScenarios {
public:
    explicit RandomScenarios(std::uint32_t number) : stream_{{.seed = 31, .replicate = number}} {}

    bool one_in(std::uint32_t n) { return stream_.below(n) == 0; }
    int up_to(int most) {
        return static_cast<int>(1 + stream_.below(static_cast<std::uint32_t>(most)));
    }

    template <class T>
    T one_of(std::initializer_list<T> values) {
        return values.begin()[stream_.below(static_cast<std::uint32_t>(values.size()))];
    }

    double chance() { return one_of({0.0, 1.0, 1.0, 0.002, 0.05, 0.25, stream_.uniform()}); }

    Parameters parameters() {
        Parameters p;
        p.seed = stream_();
        const int side = one_of({3, 20, 90, 600});
        p.field = {.width = up_to(side),
                   .height = up_to(side),
                   .tile = one_of({1, 2, 3, 17, 64, 256, 257, 4096}),
                   .edges = one_of({Edges::absorb, Edges::reflect, Edges::wrap})};
        if (p.field.tile < 17 && side > 20) p.field.tile = 400;
        p.immigration.counts.resize(6);
        for (std::int64_t& count : p.immigration.counts) count = up_to(one_of({5, 300, 3000})) - 1;
        p.virus.plant_incubation_days = up_to(3);
        p.virus.aphid_incubation_days = one_of({1, 2, 3, 15});
        if (one_in(3))
            p.crop = {.sown = up_to(4) - 2,
                      .emergence = 15,
                      .susceptibility = Curve{{50, 1}, {150, 0}},
                      .damage = Curve{{0, 1}, {200, 0}}};
        if (one_in(3)) add_zones(p);
        return changed(p);
    }

    /// New values for all that a host may change in a run.
    Parameters changed(Parameters p) {
        p.draws = one_of({Draws::per_aphid, Draws::per_event});
        p.immigration.age = one_of({0.0, 0.5, 1.0});
        p.immigration.infective_fraction = one_of({0.02, 0.3, 1.0});
        p.aphid.plant_capacity.reset();
        if (one_in(2)) p.aphid.plant_capacity = one_of({0.5, 7.5, 60.0, 255.0, 2000.0});
        p.aphid.winged_offspring =
            one_in(2) ? Curve{0} : Curve{{1, chance()}, {one_of({2.0, 300.0}), chance()}};
        p.virus.pace = one_of({1.0, 1.0, 1.0, 0.0, 0.4, 2.5, 15.0});
        p.virus.acquisition = chance();
        p.virus.inoculation = chance();
        p.dispersal = {chance()};
        if (one_in(3)) p.dispersal.leaving = {chance(), chance(), 3 * chance(), chance()};
        for (Zone& zone : p.zone) zone.susceptibility = chance();
        p.spray.clear();
        while (one_in(2)) {
            p.spray.push_back(
                {.day = up_to(12), .kill = one_of({0.01, 0.2, 0.9}), .days = up_to(3)});
            if (!p.zone.empty() && one_in(2)) p.spray.back().zone = one_of({"edge", "block"});
            const Position corner = position(p.field);
            if (one_in(2)) p.spray.back().area = Area{0, corner.y, corner.x + 1, p.field.height};
        }
        return p;
    }

    /// Fewer are born once there are many `aphids`.
    Rates rates(std::int64_t aphids) {
        const double most_births = aphids < 1000 ? 30 : aphids < 20'000 ? 4 : 0.2;
        return {.nymph_development = one_of({0.0, 0.11, 0.3, 0.5, 1.0}),
                .adult_ageing = one_of({0.0, 0.05, 0.11, 0.3}),
                .fecundity = one_of({0.0, 0.1, 0.3, 1.0}) * most_births,
                .survival = one_of({1.0, 1.0, 0.999, 0.95, 0.8, 0.5}),
                .temperature = 10};
    }

    Position position(const Field& field) { return UniformRandom::destination({}, field, stream_); }

    Aphid aphid(const Field& field) {
        const Virus virus = one_of({Virus::healthy, Virus::incubating, Virus::infective});
        const Stage stage = one_of({Stage::nymph, Stage::wingless, Stage::winged});
        return {position(field),
                one_of({0.0F, -0.0F, 0.5F, 1.0F, static_cast<float>(stream_.uniform())}),
                stage,
                virus,
                virus == Virus::incubating ? up_to(15) : 0,
                stage == Stage::nymph && one_in(3)};
    }

private:
    /// The boundary has a notch, and holds plant (0, 0).
    void add_zones(Parameters& p) {
        const double x = static_cast<double>(p.field.width) * p.field.plant_spacing;
        const double y = static_cast<double>(p.field.height) * p.field.row_spacing;
        if (one_in(2)) p.boundary = {{{{0, 0}, {x, 0}, {0.6 * x, 0.55 * y}, {x, y}, {0, 0.8 * y}}}};
        if (!p.boundary.empty()) p.field.edges = Edges::absorb;
        const Position corner = position(p.field);
        p.zone = {{.name = "edge",
                   .margin = one_of({0.1, 2.0}),
                   .crop = one_in(2),
                   .landing = 3,
                   .infected = 0.05,
                   .aphids = 0.01},
                  {.name = "block",
                   .area = Area{0, corner.y, corner.x + 1, p.field.height},
                   .crop = one_in(2)}};
        p.crop.fecundity = one_of({0.0, 0.5, 1.0});
        p.crop.survival = one_of({0.9, 1.0});
    }

    Stream stream_;
};

}  // namespace padi::test
