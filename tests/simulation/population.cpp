#include "support/cases.hpp"
#include "support/fields.hpp"

#include <cmath>
#include <map>

namespace padi::test {
namespace {

/// The expected aphids a plant under the default rates, worked out apart from the library: the
/// numbers of nymphs and of adults at each exact age.
std::vector<double> cohort_expectation(const std::vector<double>& temperatures) {
    std::map<float, double> nymphs;
    std::map<float, double> adults;
    std::vector<double> totals;
    for (const double temperature : temperatures) {
        if (totals.size() < 4) adults[0.5F] += 0.002;
        const double heat = std::clamp(temperature, 4.0, 26.0) - 4;
        const auto nymph_step = static_cast<float>(heat / 111);
        const auto adult_step = static_cast<float>(heat / 69);
        std::map<float, double> older_nymphs;
        std::map<float, double> older_adults;
        for (const auto& [age, number] : adults) {
            if (age + adult_step <= 1) older_adults[age + adult_step] += number;
        }
        for (const auto& [age, number] : nymphs) {
            (age + nymph_step > 1 ? older_adults[0] : older_nymphs[age + nymph_step]) += number;
        }
        double total = 0;
        for (const auto& [age, number] : older_adults) total += number;
        older_nymphs[nymph_step] += total * 0.234 * heat;
        for (const auto& [age, number] : older_nymphs) total += number;
        totals.push_back(total);
        nymphs = older_nymphs;
        adults = older_adults;
    }
    return totals;
}

/// Each day's aphids over replicates, with a kernel that loses none.
std::vector<Sample> daily_aphids(Parameters parameters, const std::vector<double>& temperatures) {
    std::vector<Sample> days(temperatures.size());
    for (; parameters.replicate < 100; ++parameters.replicate) {
        Plot plot{parameters, AnyKernel::of(UniformRandom{})};
        for (std::size_t day = 0; day < days.size(); ++day) {
            days[day].add(static_cast<double>(plot.step(temperatures[day]).aphids));
        }
    }
    return days;
}

std::vector<double> swinging_month() {
    std::vector<double> month;
    while (month.size() < 31) month.push_back(swinging(static_cast<int>(month.size())));
    month[12] = 31;  // above the upper threshold
    return month;
}

}  // namespace

TEST_CASE("the defaults give the papers' population") {
    Plot plot{Parameters{}};
    std::map<int, Census> days;
    for (int day = 70; day <= 100; ++day) days[day] = plot.step(10.0);
    // To the one digit that the papers give.
    CHECK(std::lround(static_cast<double>(days[100].aphids) / 1e5) == 8);
    CHECK(days[77].births > 0);
    for (int day = 78; day <= 87; ++day) CHECK(days[day].births == 0);
    CHECK(days[88].births > 0);
    CHECK(days[78].winged == 0);
}

TEST_CASE("the mean population is the cohort expectation, and so is the forecast") {
    for (const auto& temperatures : {std::vector<double>(31, 10.0), swinging_month()}) {
        const Parameters parameters = sized(125, 80, 48);
        const std::vector<double> expected = cohort_expectation(temperatures);
        const std::vector<double> forecasts = forecast(parameters, temperatures);
        const std::vector<Sample> days = daily_aphids(parameters, temperatures);
        for (std::size_t day = 0; day < days.size(); ++day) {
            CAPTURE(day);
            CHECK(days[day].has_mean(1e4 * expected[day]));
            CHECK(forecasts[day] == doctest::Approx(1e4 * expected[day]).epsilon(1e-12));
        }
    }
}

TEST_CASE("the forecast follows curves, trap counts, survival and sprays") {
    Parameters parameters = everything_on();
    parameters.aphid.plant_capacity.reset();
    parameters.immigration.counts = {30, 0, 10};
    parameters.spray = {{.day = 6, .kill = 0.5, .days = 2}};
    std::vector<double> temperatures = swinging_month();
    temperatures.resize(18);
    CHECK(daily_aphids(parameters, temperatures)
              .back()
              .has_mean(forecast(parameters, temperatures).back()));
}

TEST_CASE("an aphid moults or dies only when its age is past 1") {
    Plot plot{still(2, 1)};
    plot.add_aphid({.position = {0, 0}, .age = 0.5});
    plot.add_aphid({.position = {1, 0}, .age = 0.75, .stage = Stage::winged});
    const Rates rates{.nymph_development = 0.5, .adult_ageing = 0.25};
    plot.step(rates);
    CHECK(aphids_of(plot) == std::vector<Aphid>{{{0, 0}, 1}, {{1, 0}, 1, Stage::winged}});
    CHECK(plot.step(rates).deaths == 1);
    CHECK(aphids_of(plot) == std::vector<Aphid>{{{0, 0}, 0, Stage::wingless}});
}

TEST_CASE("newborns start where their parent stood, healthy, and take their turn that day") {
    Parameters parameters = still(10, 1);
    parameters.dispersal.move_probability = 1;
    Plot plot{parameters, jump_by(2, 0)};
    plot.add_aphid({.position = {3, 0}, .age = 0.9F, .virus = Virus::infective});
    const Census census = plot.step({.nymph_development = 0.25, .fecundity = 30});
    const std::vector<Aphid> aphids = aphids_of(plot);
    REQUIRE(census.births > 0);
    CHECK(aphids.front() == Aphid{{5, 0}, 0, Stage::wingless, Virus::infective});
    CHECK(std::ranges::count(aphids, Aphid{{5, 0}, 0.25}) == census.births);
}

TEST_CASE("litters are Poisson") {
    for (const double fecundity : {0.2, 3.0, 40.0}) {
        Plot plot{still(100, 100)};
        stock(plot, {.stage = Stage::wingless});
        plot.step({.fecundity = fecundity});
        const AphidCounts counts = plot.count_aphids();
        Sample litters;
        for (const std::uint32_t count : counts.healthy.values()) litters.add(count - 1);
        CHECK(litters.has_mean(fecundity));
        CHECK(std::abs(litters.variance() - fecundity) < allowed_errors * litters.variance_error());
    }
}

TEST_CASE("immigrants are exact in number and multinomial over uneven tiles") {
    Parameters parameters = sized(5, 3, 4);
    parameters.immigration = {.per_plant_per_day = 0.7, .days = 1, .counts = {}};  // 10.5 rounds up
    parameters.dispersal.move_probability = 0;
    Sample on_narrow_tile;
    std::int64_t infective = 0;
    for (; parameters.replicate < 3000; ++parameters.replicate) {
        Plot plot{parameters};
        REQUIRE(plot.step(idle).winged == 11);
        REQUIRE(plot.step(idle).immigrants == 0);
        infective += plot.census().aphids_infective;
        const AphidCounts counts = plot.count_aphids(4);
        on_narrow_tile.add(counts.healthy(1, 0) + counts.carriers(1, 0));
    }
    CHECK(on_narrow_tile.has_mean(11 * 0.2));
    CHECK(std::abs(on_narrow_tile.variance() - 11 * 0.2 * 0.8) <
          allowed_errors * on_narrow_tile.variance_error());
    CHECK(is_binomial(infective, 33'000, 0.1));
}

TEST_CASE("trap counts replace the constant rate") {
    Parameters parameters;
    parameters.immigration.counts = {3, 0, 0, 0, 0, 8};
    Plot plot{parameters};
    for (const int expected : {3, 0, 0, 0, 0, 8, 0}) CHECK(plot.step(idle).immigrants == expected);
}

TEST_CASE("an absorbing edge loses the share of moves that point out of the field") {
    Parameters parameters = still(1, 500);
    parameters.dispersal.move_probability = 0.5;
    Plot plot{parameters,
              AnyKernel::of(NearestNeighbour{{.along = 0.3, .across = 0.2, .diagonal = 0}})};
    for (int i = 0; i < 50'000; ++i) plot.add_aphid({.position = {0, 255}});
    CHECK(is_binomial(plot.step(idle).emigrants, 50'000, 0.5 * 0.6));
    CHECK(is_binomial(plot.count_aphids().healthy(0, 256), 50'000, 0.5 * 0.2));  // the next tile
}

TEST_CASE("aphids from other tiles come last, by their source tile") {
    Parameters parameters = still(3, 1, 1);
    parameters.dispersal.move_probability = 1;
    Plot plot{parameters, {[](Position, const Field&, Stream&) { return Position{1, 0}; }}};
    for (const Aphid aphid :
         {Aphid{{2, 0}, 0.4F}, {{0, 0}, 0.2F}, {{1, 0}, 0.1F}, {{0, 0}, 0.3F}}) {
        plot.add_aphid(aphid);
    }
    plot.step(idle);
    CHECK(aphids_of(plot) ==
          std::vector<Aphid>{{{1, 0}, 0.1F}, {{1, 0}, 0.2F}, {{1, 0}, 0.3F}, {{1, 0}, 0.4F}});
}

TEST_CASE("a field of 70,000 × 70,000 works to its last plant") {
    Parameters parameters = sized(70'000, 70'000);
    parameters.immigration.counts = {3000};
    parameters.dispersal.move_probability = 0;
    Plot plot{parameters};
    const Position last{69'999, 69'999};
    plot.add_aphid({.position = last, .virus = Virus::infective});
    while (plot.day() < 5) plot.step(idle);
    CHECK(plot.census().aphids == 3001);
    CHECK(plot.plant(last) == PlantHealth::infected);
    CHECK(plot.newly_infected().back() == last);
    CHECK(plot.plant({69'998, 69'999}) == PlantHealth::healthy);
    // Where its number would lie if it were cut to 32 bits.
    CHECK(plot.plant({22'703, 8643}) == PlantHealth::healthy);
    Sample rows;
    plot.for_each_aphid(
        [&](const Aphid& aphid) { rows.add(static_cast<double>(aphid.position.y)); });
    CHECK(rows.has_mean(35'000));
}

}  // namespace padi::test
