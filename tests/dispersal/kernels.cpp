#include "../../examples/own_kernel.hpp"
#include "support/fields.hpp"

#include <cmath>
#include <limits>
#include <map>
#include <numbers>

namespace padi::test {
namespace {

constexpr int jumps = 40'000;
constexpr double pi = std::numbers::pi;

/// Plants so close that landing on the nearest moves an aphid by under a millimetre.
constexpr Field fine{.plant_spacing = 0.001, .row_spacing = 0.0015};

struct Jumps {
    Sample east, north, metres;
};

Jumps sample_jumps(const AnyKernel& kernel, const Field& field = fine) {
    Stream stream{{.seed = 8}};
    Jumps all;
    for (int i = 0; i < jumps; ++i) {
        const Position to = kernel.destination({40, 70}, field, stream);
        const double east = static_cast<double>(to.x - 40) * field.plant_spacing;
        const double north = static_cast<double>(to.y - 70) * field.row_spacing;
        all.east.add(east);
        all.north.add(north);
        all.metres.add(std::hypot(east, north));
    }
    return all;
}

/// The mean of cos(nθ) under a von Mises distribution, by the midpoint rule.
double von_mises_moment(int n, double kappa) {
    double weighted = 0;
    double total = 0;
    for (int i = 0; i < 20'000; ++i) {
        const double angle = (i + 0.5) * pi / 20'000;
        total += std::exp(kappa * (std::cos(angle) - 1));
        weighted += std::exp(kappa * (std::cos(angle) - 1)) * std::cos(n * angle);
    }
    return weighted / total;
}

struct FixedDistance {
    double length;
    double metres(Stream& /*stream*/) const { return length; }
};

std::vector<AnyKernel> every_kernel() {
    return {AnyKernel::of(NearestNeighbour{}),
            AnyKernel::of(UniformRandom{}),
            AnyKernel::of(Radial{Gaussian{0.2}}),
            AnyKernel::of(Radial{Exponential{300}, {.towards = 225, .concentration = 2}}),
            AnyKernel::of(Radial{Cauchy{1e6}}),
            AnyKernel::of(RowWalk{}),
            jump_by(1'000'003, -2'000'000'000'001)};
}

}  // namespace

TEST_CASE("each neighbour is picked by its weight") {
    for (const NeighbourWeights weights : {NeighbourWeights{}, {0.45, 0.05, 0}, {0, 0, 7}}) {
        const NearestNeighbour kernel{weights};
        Stream stream{{.seed = 7}};
        std::map<std::pair<std::int64_t, std::int64_t>, int> landed;
        for (int i = 0; i < jumps; ++i) {
            const Position to = kernel.destination({0, 0}, {}, stream);
            ++landed[{to.x, to.y}];
        }
        const double total = 2 * weights.along + 2 * weights.across + 4 * weights.diagonal;
        for (const std::int64_t side : {-1, 1}) {
            CHECK(is_binomial(landed[{side, 0}], jumps, weights.along / total));
            CHECK(is_binomial(landed[{0, side}], jumps, weights.across / total));
            CHECK(is_binomial(landed[{side, 1}], jumps, weights.diagonal / total));
            CHECK(is_binomial(landed[{side, -1}], jumps, weights.diagonal / total));
        }
        CHECK(landed.size() == 8);
    }
}

TEST_CASE("the uniform kernel reaches each plant equally") {
    Stream stream{{.seed = 9}};
    Grid landed{{.width = 3, .height = 7}, 1};
    for (int i = 0; i < jumps; ++i) {
        const Position to = UniformRandom::destination({1, 1}, {.width = 3, .height = 7}, stream);
        ++landed(to.x, to.y);
    }
    for (const std::uint32_t count : landed.values()) CHECK(is_binomial(count, jumps, 1.0 / 21));
}

TEST_CASE("radial kernels have their distances in metres, and no direction without wind") {
    const Jumps gaussian = sample_jumps(AnyKernel::of(Radial{Gaussian{2}}));
    CHECK(gaussian.metres.has_mean(2 * std::sqrt(pi / 2)));
    const Jumps exponential = sample_jumps(AnyKernel::of(Radial{Exponential{2}}));
    CHECK(exponential.metres.has_mean(2));
    // An axis takes half the mean square distance: 2 × 2² / 2 for both.
    for (const Sample& axis :
         {gaussian.east, gaussian.north, exponential.east, exponential.north}) {
        CHECK(axis.has_mean(0));
        CHECK(std::abs(axis.variance() - 4) < allowed_errors * axis.variance_error());
    }

    const Radial cauchy{Cauchy{2}};
    Stream stream{{.seed = 10}};
    int within_scale = 0;
    int within_ten = 0;
    int north_east = 0;
    for (int i = 0; i < jumps; ++i) {
        const Position to = cauchy.destination({}, fine, stream);
        const double metres =
            std::hypot(0.001 * static_cast<double>(to.x), 0.0015 * static_cast<double>(to.y));
        within_scale += metres < 2;
        within_ten += metres < 20;
        north_east += to.x > 0 && to.y > 0;
    }
    CHECK(is_binomial(within_scale, jumps, 0.5));
    CHECK(is_binomial(within_ten, jumps, 2 / pi * std::atan(10)));
    CHECK(is_binomial(north_east, jumps, 0.25));
}

TEST_CASE("the wind blows clockwise from north, in metres and not in plants") {
    for (const double towards : {0.0, 90.0, 200.0, -45.0}) {
        const Jumps all =
            sample_jumps(AnyKernel::of(Radial{Exponential{30}, {towards, 2}}), Field{});
        const double drift = 30 * von_mises_moment(1, 2);
        CHECK(all.east.has_mean(drift * std::sin(towards * pi / 180)));
        CHECK(all.north.has_mean(drift * std::cos(towards * pi / 180)));
    }
}

TEST_CASE("directions have the von Mises moments, from still air to a gale") {
    for (const double kappa : {0.0, 1e-300, 1e-11, 1e-3, 0.5, 4.0, 100.0, 1e4}) {
        CAPTURE(kappa);
        const detail::VonMises directions{0, kappa};
        Stream stream{{.seed = 11}};
        Sample cos;
        Sample cos_twice;
        Sample sin;
        for (int i = 0; i < jumps; ++i) {
            const detail::Direction angle = directions.draw(stream).direction();
            cos.add(angle.cos);
            cos_twice.add(angle.cos * angle.cos - angle.sin * angle.sin);
            sin.add(angle.sin);
        }
        CHECK(cos.has_mean(von_mises_moment(1, kappa)));
        CHECK(cos_twice.has_mean(von_mises_moment(2, kappa)));
        CHECK(sin.has_mean(0));
    }
}

TEST_CASE("within a sector, directions follow the density and not its staircase") {
    // So strong a wind is normal with variance 1/κ, to a part in 10⁴, and spans about six sectors.
    constexpr double kappa = 1e4;
    const detail::VonMises directions{0, kappa};
    Stream stream{{.seed = 14}};
    std::map<double, int> quarters;  // of a standard deviation
    for (int i = 0; i < jumps; ++i) {
        const detail::Direction angle = directions.draw(stream).direction();
        ++quarters[std::floor(4 * std::sqrt(kappa) * std::atan2(angle.sin, angle.cos))];
    }
    const auto below = [](double quarter) { return std::erfc(-quarter / 4 / std::sqrt(2)) / 2; };
    for (int quarter = -12; quarter < 12; ++quarter) {
        CHECK(is_binomial(quarters[quarter], jumps, below(quarter + 1) - below(quarter)));
    }
}

TEST_CASE("in still air, directions fill each sector evenly and have length 1") {
    const detail::VonMises directions{0, 0};
    Stream stream{{.seed = 15}};
    std::map<double, int> eighths;  // of a sector
    for (int i = 0; i < jumps; ++i) {
        const detail::Direction angle = directions.draw(stream).direction();
        REQUIRE(std::abs(std::hypot(angle.cos, angle.sin) - 1) < 1e-9);
        const double sectors = (pi + std::atan2(angle.sin, angle.cos)) * 256 / (2 * pi);
        ++eighths[std::floor(8 * (sectors - std::floor(sectors)))];
    }
    for (int eighth = 0; eighth < 8; ++eighth) CHECK(is_binomial(eighths[eighth], jumps, 0.125));
}

TEST_CASE("jumps drawn together are those drawn one by one, also for a derived kernel") {
    struct Homing : Radial<Cauchy> {
        using Radial::Radial;
        static Position destination(Position from, const Field&, Stream&) { return from; }
    };
    const auto check = [](const auto& kernel) {
        Stream together{{.seed = 16}};
        Stream singly = together;
        std::vector<Position> places(150, {40, 70});
        aim_all(kernel, detail::Movers{places}, fine, together);
        for (const Position place : places) {
            REQUIRE(place == kernel.destination({40, 70}, fine, singly));
        }
        CHECK(together() == singly());
    };
    check(Radial{Cauchy{2}, {30, 50}});
    check(Homing{Cauchy{2}});
}

TEST_CASE("an aphid lands on the nearest plant, which may be its own") {
    const Jumps tiny = sample_jumps(AnyKernel::of(Radial{Gaussian{1e-9}}), Field{});
    CHECK(tiny.metres.mean() == 0);
    // With sd 0.05 m it keeps its row while within half of the 0.125 m between rows.
    const Radial kernel{Gaussian{0.05}};
    Stream stream{{.seed = 12}};
    int in_row = 0;
    for (int i = 0; i < jumps; ++i) in_row += kernel.destination({}, Field{}, stream).y == 0;
    CHECK(is_binomial(in_row, jumps, std::erf(1.25 / std::sqrt(2))));
}

TEST_CASE("huge scales are right or refused, and never overflow") {
    CHECK(sample_jumps(AnyKernel::of(Radial{Exponential{1e6}})).metres.has_mean(1e6));
    Stream stream{{.seed = 13}};
    const Position far = Radial{FixedDistance{1e308}}.destination({999, 999}, fine, stream);
    CHECK(std::abs(far.x - 999) == std::int64_t{1} << 62);
    CHECK(refusal_of([] { Gaussian{1e300}; }) ==
          "dispersal.scale = 1e+300 is out of range: allowed 1e-09 to 1000000");
    CHECK_THROWS_AS(Cauchy{0}, InvalidInput);
    CHECK_THROWS_AS((Radial{Cauchy{1}, {.concentration = -1}}), InvalidInput);
    CHECK_THROWS_AS((NearestNeighbour{{0, 0, 0}}), InvalidInput);
    CHECK(refusal_of([&] { Radial{FixedDistance{-1}}.destination({}, fine, stream); }) ==
          "a distance distribution gave -1 metres");
}

TEST_CASE("every kernel keeps every aphid when edges wrap or reflect") {
    for (const AnyKernel& kernel : every_kernel()) {
        for (Parameters parameters :
             {still(1, 1), still(1, 40, 16), still(40, 1), still(3, 7, 2)}) {
            for (const Edges edges : {Edges::wrap, Edges::reflect}) {
                parameters.field.edges = edges;
                parameters.dispersal.move_probability = 1;
                Plot plot{parameters, kernel};
                stock(plot, {}, 10);
                while (plot.day() < 5) REQUIRE(plot.step(idle).emigrants == 0);
                const std::vector<Aphid> aphids = aphids_of(plot);
                CHECK(std::ssize(aphids) == 10 * parameters.field.plants());
                CHECK(std::ranges::all_of(aphids, [&](const Aphid& aphid) {
                    return parameters.field.contains(aphid.position);
                }));
            }
        }
    }
}

TEST_CASE("every kernel gives one result, with or without threads and vectors") {
    for (const AnyKernel& kernel : every_kernel()) {
        Parameters parameters = sized(90, 70, 32);
        parameters.immigration.per_plant_per_day = 0.05;
        Plot plain{parameters, kernel, {.simd = false}};
        Plot tuned{parameters, kernel, {.threads = 3}};
        while (plain.day() < 12) REQUIRE(plain.step(12.0) == tuned.step(12.0));
        CHECK(digest(plain) == digest(tuned));
    }
}

}  // namespace padi::test
