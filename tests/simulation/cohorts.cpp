#include "support/fields.hpp"
#include "support/random_scenarios.hpp"
#include "support/targets.hpp"

#include <padi/io/checkpoint.hpp>

#include <sstream>
#include <string>
#include <variant>
#include <vector>

namespace padi::test {
namespace {

/// Holds one of padi's kernels, and unlike AnyKernel passes on its faster ways.
struct OwnKernel {
    std::variant<NearestNeighbour, UniformRandom, Radial<Gaussian>, Radial<Cauchy>> kernel;

    Position destination(Position from, const Field& field, Stream& stream) const {
        return std::visit([&](const auto& own) { return own.destination(from, field, stream); },
                          kernel);
    }
    friend void aim_all(const OwnKernel& any, detail::Movers movers, const Field& field,
                        Stream& stream) {
        std::visit([&](const auto& own) { aim_all(own, movers, field, stream); }, any.kernel);
    }
    friend bool is_uniform(const OwnKernel& any) {
        return std::holds_alternative<UniformRandom>(any.kernel);
    }
    friend const detail::Steps* steps_of(const OwnKernel& any) {
        const auto* neighbour = std::get_if<NearestNeighbour>(&any.kernel);
        return neighbour ? steps_of(*neighbour) : nullptr;
    }
};

OwnKernel any_own_kernel(RandomScenarios& random) {
    if (random.one_in(2)) return {};
    if (random.one_in(3)) return {UniformRandom{}};
    if (random.one_in(2)) return {Radial{Gaussian{0.2}, {30, 2}}};
    return {Radial{Cauchy{0.05}}};
}

template <class AnySimulation>
std::string checkpoint_of(const AnySimulation& simulation) {
    std::ostringstream out;
    save_checkpoint(out, simulation);
    return out.str();
}

/// A run on Cohorts beside the same run on a plain layout.
template <class Plants>
class SideBySide {
public:
    SideBySide(std::uint32_t number, bool simd)
        : random_{number},
          kernel_{any_own_kernel(random_)},
          execution_{.threads = random_.up_to(2), .simd = simd},
          plain_{random_.parameters(), kernel_},
          cohorts_{plain_.parameters(), kernel_, execution_} {}

    /// Returns the aphid-days.
    std::int64_t run(int days) {
        std::int64_t aphid_days = 0;
        while (plain_.day() < days) {
            INFO("day ", plain_.day(), " on ", cohorts_.vector_target());
            intervene();
            const Rates rates = random_.rates(plain_.census().aphids);
            REQUIRE(cohorts_.step(rates) == plain_.step(rates));
            REQUIRE(digest(cohorts_) == digest(plain_));
            REQUIRE(cohorts_.zones() == plain_.zones());
            aphid_days += plain_.census().aphids;
        }
        CHECK((cohorts_.count_aphids(7).carriers == plain_.count_aphids(7).carriers));
        return aphid_days;
    }

private:
    template <class Change>
    void both(const Change& change) {
        change(plain_);
        change(cohorts_);
    }

    void intervene() {
        const Field field = plain_.parameters().field;
        for (int left = random_.one_in(3) ? random_.up_to(40) : 0; left > 0; --left) {
            const Aphid aphid = random_.aphid(field);
            for (int twins = plain_.has_plant(aphid.position) ? random_.up_to(3) : 0; twins > 0;
                 --twins)
                both([&](auto& run) { run.add_aphid(aphid); });
        }
        for (int left = random_.one_in(4) ? random_.up_to(700) : 0; left > 0; --left) {
            both([at = random_.position(field)](auto& run) {
                return run.has_plant(at) && run.inoculate(at);
            });
        }
        if (random_.one_in(8)) {
            both([every = random_.up_to(9)](auto& run) {
                run.remove_aphids_if(
                    [&](const Aphid& aphid) { return aphid.position.x % every == 1; });
            });
        }
        if (random_.one_in(5)) {
            both([next = random_.changed(plain_.parameters())](auto& run) {
                run.set_parameters(next);
            });
        }
        if (random_.one_in(10)) cohorts_.reserve(random_.up_to(50'000));
        if (random_.one_in(10)) cohorts_ = Simulation{cohorts_};
        if (random_.one_in(12)) swap_through_checkpoints();
    }

    void swap_through_checkpoints() {
        std::istringstream from_plain{checkpoint_of(plain_)};
        std::istringstream from_cohorts{checkpoint_of(cohorts_)};
        REQUIRE((from_plain.str() == from_cohorts.str()));
        plain_ = Checkpoint{from_cohorts}.restore<ArrayOfRecords>(kernel_);
        cohorts_ = Checkpoint{from_plain}.restore<Cohorts, OwnKernel, Plants>(kernel_, execution_);
    }

    RandomScenarios random_;
    OwnKernel kernel_;
    Execution execution_;
    Simulation<ArrayOfRecords, OwnKernel> plain_;
    Simulation<Cohorts, OwnKernel, Plants> cohorts_;
};

template <class Plants>
void compare_scenarios(std::uint32_t first, std::uint32_t count, bool simd) {
    std::int64_t aphid_days = 0;
    for (std::uint32_t number = first; number < first + count; ++number) {
        INFO("scenario ", number);
        aphid_days += SideBySide<Plants>{number, simd}.run(16);
    }
    CHECK(aphid_days > 20'000 * std::int64_t{count});
}

}  // namespace

TEST_CASE("Cohorts has a plain layout's digest each day, whatever the scenario and the host do") {
    for_each_target([] { compare_scenarios<TwoBitsetRing>(0, 80, true); });
}

TEST_CASE_TEMPLATE("that holds for the other plant states", Plants, BitsetRing, PlantRecords) {
    compare_scenarios<Plants>(1000, 15, true);
    compare_scenarios<Plants>(2000, 15, false);
}

TEST_CASE("Cohorts stops at the population limit on the day that other layouts do") {
    const auto last_day = []<class Layout>(Layout) {
        Simulation<Layout, OwnKernel> field{sized(300, 300), {}, {.max_aphids = 20'000}};
        const auto season = [&] {
            while (field.day() < 31) field.step(10.0);
        };
        CHECK_THROWS_AS(season(), PopulationLimit);
        return field.day();
    };
    CHECK(last_day(Cohorts{}) == last_day(ArrayOfRecords{}));
}

TEST_CASE("Cohorts is advised unless tiles are tiny or many aphids cross between them") {
    const std::vector<double> month(31, 10.0);
    const std::vector<double> cold_year(365, 0.0);
    const LayoutForecast settled = forecast_layout({}, month, 0);
    CHECK(settled.prefer_cohorts);
    CHECK(settled.cohort_bytes_per_aphid == 3);
    CHECK(forecast_layout(sized(1000, 1000, 257), month, 0).cohort_bytes_per_aphid == 4);
    CHECK(forecast_layout(sized(200, 300, 4096), month, 0).cohort_bytes_per_aphid == 3);
    CHECK(forecast_layout({}, month, 1).cohort_bytes_per_aphid == 15);

    CHECK(forecast_layout({}, month, 0.002).prefer_cohorts);
    CHECK_FALSE(forecast_layout({}, cold_year, 0.002).prefer_cohorts);  // they live long
    CHECK_FALSE(forecast_layout({}, month, 0.05).prefer_cohorts);
    CHECK_FALSE(forecast_layout(sized(100, 100, 1), month, 0).prefer_cohorts);
    CHECK(forecast_layout({}, {}, 0.5).prefer_cohorts);
    CHECK(refusal_of([&] { forecast_layout({}, month, 2); }).starts_with("crossing = 2"));
}

}  // namespace padi::test
