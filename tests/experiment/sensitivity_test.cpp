#include <padi/experiment/sensitivity.hpp>

#include <experiment/toys.hpp>
#include <support/statistics.hpp>

#include <doctest/doctest.h>

#include <array>
#include <map>
#include <numbers>

namespace padi::test {
namespace {

using doctest::Approx;
using std::numbers::pi;

constexpr std::array methods{Method::oat, Method::morris, Method::sobol};

/// A function of the factors alone, in the one type that all such tests share.
using Function = std::function<double(const Run&)>;

Sensitivity analyse(const Function& model, const SensitivityPlan& plan) {
    return sensitivity(model, plan);
}

std::vector<Factor> factors_on(std::size_t count, double low, double high) {
    std::vector<Factor> factors;
    for (std::size_t i = 0; i < count; ++i)
        factors.push_back({.name = join("x", i), .range = {{low, high}}});
    return factors;
}

std::vector<double> values_of(const Sensitivity& result, std::size_t factor) {
    std::vector<double> values;
    for (const Set& set : result.sets) values.push_back(set.values[factor]);
    return values;
}

double first_value(const Run& run) {
    return run.values[0];
}

double ishigami(const Run& run) {
    const auto x = run.values;
    return std::sin(x[0]) * (1 + 0.1 * std::pow(x[2], 4)) + 7 * std::pow(std::sin(x[1]), 2);
}

void check_index(const Index& index, double exact, double widest) {
    INFO(index.factor, " ", index.name, " = ", index.value);
    CHECK(index.ci_low <= exact);
    CHECK(index.ci_high >= exact);
    CHECK(index.ci_high - index.ci_low < widest);
}

TEST_CASE("Sobol indices of the Ishigami function are the exact ones") {
    const double v1 = std::pow(1 + 0.1 * std::pow(pi, 4) / 5, 2) / 2;
    const double v2 = 49.0 / 8;
    const double v13 = 0.01 * std::pow(pi, 8) * (1.0 / 18 - 1.0 / 50);
    const std::array shares{v1, v1 + v13, v2, v2, 0.0, v13};
    // The offset would swamp an estimator that was not centred.
    const auto result =
        analyse([](const Run& run) { return 1e6 + ishigami(run); },
                {.method = Method::sobol, .factors = factors_on(3, -pi, pi), .samples = 2048});
    CHECK(result.sets.size() == 2048 * 5);
    REQUIRE(result.indices.size() == 6);
    for (std::size_t i = 0; i < 6; ++i)
        check_index(result.indices[i], shares[i] / (v1 + v2 + v13), 0.15);
}

TEST_CASE("Sobol indices of the G function are the exact ones") {
    constexpr std::array a{0.0, 1.0, 4.5, 9.0, 99.0, 99.0};
    const auto g = [&](const Run& run) {
        double product = 1;
        for (std::size_t i = 0; i < a.size(); ++i)
            product *= (std::abs(4 * run.values[i] - 2) + a[i]) / (1 + a[i]);
        return product;
    };
    const auto part = [&](std::size_t i) { return 1 / (3 * (1 + a[i]) * (1 + a[i])); };
    double product = 1;
    for (std::size_t i = 0; i < a.size(); ++i) product *= 1 + part(i);

    const auto result =
        analyse(g, {.method = Method::sobol, .factors = factors_on(6, 0, 1), .samples = 2048});
    for (std::size_t i = 0; i < a.size(); ++i) {
        const double first = part(i) / (product - 1);
        check_index(result.indices[2 * i], first, 0.15);
        check_index(result.indices[2 * i + 1], first * product / (1 + part(i)), 0.15);
    }
}

TEST_CASE("Sobol credits a model's noise to no factor") {
    const auto noisy = [](const Run& run) { return run.values[0] + Stream{run.key}.uniform(); };
    for (const std::size_t replicates : {1U, 3U}) {
        const auto result = analyse(noisy, {.method = Method::sobol,
                                            .factors = factors_on(2, 0, 1),
                                            .samples = 2048,
                                            .replicates = replicates});
        const double share = 1 / (1 + 1 / static_cast<double>(replicates));
        for (const Index& index : {result.indices[0], result.indices[1]}) {
            const double error = (index.ci_high - index.ci_low) / 4;
            CHECK(error < 0.025);
            CHECK(std::abs(index.value - share) < allowed_errors * error);
        }
        CHECK(result.indices[2].value == 0);
        CHECK(result.indices[3].value == 0);
    }
}

TEST_CASE("Morris ranks a dummy factor last, even in noise") {
    const auto noisy = [](const Run& run) {
        return ishigami(run) + 50 * Stream{run.key}.uniform();
    };
    const auto result = analyse(
        noisy, {.method = Method::morris, .factors = factors_on(4, -pi, pi), .samples = 40});
    CHECK(result.sets.size() == 40 * 5);
    const Index& dummy = result.indices.at(9);
    CHECK(dummy.factor == "x3");
    CHECK(dummy.name == "mu_star");
    CHECK(dummy.ci_high == 0);
    for (const std::size_t i : {0U, 3U, 6U}) CHECK(result.indices[i].ci_low > 1);
}

TEST_CASE("Morris's effects of a plane are its rises over each range") {
    const auto plane = [](const Run& run) { return 2 * run.values[0] - 5 * run.values[1]; };
    const auto result = analyse(plane, {.method = Method::morris,
                                        .factors = {{"a", 0, {{1, 4}}}, {"b", 0, {{0, 2}}, true}}});
    const std::array expected{6.0, 6.0, 0.0, 10.0, -10.0, 0.0};
    for (std::size_t i = 0; i < 6; ++i) CHECK(result.indices[i].value == Approx(expected[i]));
    for (const double value : values_of(result, 1)) CHECK(value == std::round(value));
    CHECK(result.notes.empty());
}

TEST_CASE("bootstrap intervals cover the truth about 95 times in 100") {
    // The effect on a × b of a is b, whose four levels have a mean of 1/2.
    constexpr std::uint64_t trials = 200;
    const auto product = [](const Run& run) { return run.values[0] * run.values[1]; };
    int covered = 0;
    Sample widths;
    for (std::uint64_t seed = 0; seed < trials; ++seed) {
        const Index mu =
            analyse(product, {Method::morris, factors_on(2, 0, 1), seed, 50}).indices[1];
        covered += mu.ci_low <= 0.5 && 0.5 <= mu.ci_high;
        widths.add(mu.ci_high - mu.ci_low);
    }
    CHECK(is_binomial(covered, trials, 0.95));
    CHECK(widths.mean() == Approx(2 * 2.0096 * std::sqrt(5.0 / 36 / 50)).epsilon(0.03).scale(0));
}

TEST_CASE("the intervals cover as often with only ten trajectories") {
    // The effect of a is the noise, whose mean is 1/2. Plain percentiles would cover 90 %.
    constexpr std::uint64_t trials = 1500;
    const auto noisy = [](const Run& run) { return run.values[0] * Stream{run.key}.uniform(); };
    int covered = 0;
    for (std::uint64_t seed = 0; seed < trials; ++seed) {
        const Index mu = analyse(noisy, {Method::morris, factors_on(1, 0, 1), seed, 10}).indices[1];
        covered += mu.ci_low <= 0.5 && 0.5 <= mu.ci_high;
    }
    CHECK(is_binomial(covered, trials, 0.95));
}

TEST_CASE("a note gives the index of a factor that only shifts the draws") {
    const auto shifted = [](const Run& run) {
        StreamKey key = run.key;
        key.place = static_cast<std::uint32_t>(1e6 * run.values[1]);
        return run.values[0] + Stream{key}.uniform();
    };
    const auto noted = [&](Method method) {
        const auto result = analyse(shifted, {method, factors_on(2, 0, 1), 1, 2048, 4});
        const Index& shifter = result.indices[3];  // mu_star, or total
        const std::string& note = result.notes.at(0);
        const double floor = std::stod(note.substr(note.find("about ") + 6));
        const double error = (shifter.ci_high - shifter.ci_low) / 4;
        CHECK(std::abs(shifter.value - floor) < allowed_errors * error);
        return floor;
    };
    // A mean of four has a variance of 1/48, beside the first factor's 1/12.
    CHECK(noted(Method::sobol) == 0.2);
    CHECK(noted(Method::morris) == 0.24);  // 3 √(1/48π)
}

TEST_CASE("an elasticity from a reference that is all but 0, or often 0, is explained") {
    const auto tiny = [](const Run& run) { return run.values[0] > 1 ? 1 : 1e-310; };
    CHECK_FALSE(analyse(tiny, {.factors = {{"a", 1}}}).indices[0].defined);
    const auto rare = [](const Run& run) { return run.key.replicate == 0 ? run.values[0] : 0; };
    CHECK(has(text_of(analyse(rare, {.factors = {{"a", 1}}, .replicates = 10})), "resamples gave"));
}

TEST_CASE("four factors make the paper's 41 sets, and powers are their own elasticities") {
    const auto powers = [](const Run& run) {
        const auto x = run.values;
        return (1 + Stream{run.key}.uniform()) * x[0] * x[1] * x[1] / x[2];
    };
    const auto result =
        analyse(powers, {.factors = {{"a", -3}, {"b", 0.5}, {"c", 7}, {"d", 1}}, .replicates = 10});
    CHECK(result.sets.size() == 41);
    CHECK(result.indices[0].value == Approx(1));
    CHECK(result.indices[1].value == Approx(2));
    CHECK(result.indices[2].value == Approx(-1).epsilon(0.01));
    CHECK(result.indices[3].value == 0);
    CHECK(result.notes.empty());

    REQUIRE(result.curves.at(1).size() == 11);
    for (std::size_t point = 0; point < 11; ++point) {
        const double percent = 2 * static_cast<double>(point) - 10;
        CHECK(result.curves[1][point].factor_change == Approx(percent));
        CHECK(result.curves[1][point].output_change ==
              Approx(2 * percent + percent * percent / 100));
    }
}

TEST_CASE("an elasticity's interval reflects the replicates' spread") {
    // The elasticity of 1 + a × u at a = 1 is mean(u) / (1 + mean(u)), with slope 4/9 at 1/2.
    const auto model = [](const Run& run) { return 1 + run.values[0] * Stream{run.key}.uniform(); };
    const Index index = analyse(model, {.factors = {{"a", 1}}, .replicates = 400}).indices[0];
    const double error = 4.0 / 9 * std::sqrt(1.0 / 12 / 400);
    CHECK(std::abs(index.value - 1.0 / 3) < allowed_errors * error);
    CHECK(index.ci_high - index.ci_low == Approx(2 * 1.96 * error).epsilon(0.2).scale(0));
}

TEST_CASE("one at a time rounds whole numbers, and moves even a small one") {
    const auto three = analyse(first_value, {.factors = {{"n", 3, {}, true}}});
    CHECK(values_of(three, 0) == std::vector<double>{3, 2, 3, 3, 3, 3, 3, 3, 3, 3, 4});
    CHECK(three.indices[0].value == Approx(1));
    CHECK(has(three.notes.at(0), "rounded, from 2 to 4"));

    const auto thirty = analyse(first_value, {.factors = {{"n", 30, {}, true}}});
    CHECK(values_of(thirty, 0) == std::vector<double>{30, 27, 28, 28, 29, 29, 31, 31, 32, 32, 33});
    CHECK(thirty.indices[0].value == Approx(1));
}

TEST_CASE("one at a time keeps within a range") {
    const auto result = analyse([](const Run& run) { return 1 + run.values[0]; },
                                {.factors = {{"chance", 1, {{0, 1}}}}});
    CHECK(result.sets.back().values[0] == 1);
    CHECK(result.indices[0].value == Approx(0.5));
    CHECK(has(result.notes.at(0), "held within 0 to 1"));
}

TEST_CASE("Sobol takes each whole number in a range equally often") {
    const auto result = analyse(
        first_value,
        {.method = Method::sobol, .factors = {{"n", 0, {{0.5, 4.2}}, true}}, .samples = 64});
    std::map<double, int> counts;
    for (const double value : values_of(result, 0)) ++counts[value];
    CHECK(counts == std::map<double, int>{{1, 48}, {2, 48}, {3, 48}, {4, 48}});
}

TEST_CASE("what cannot be measured is explained, and never NaN") {
    for (const Method method : methods) {
        for (const double constant : {0.0, 0.1}) {
            const auto result = analyse([=](const Run&) { return constant; }, small_plan(method));
            CHECK(has(text_of(result), "no factor moves it"));
            const bool defined =
                method == Method::morris || (method == Method::oat && constant != 0);
            CHECK(has(text_of(result), "undefined") == !defined);
            for (const Index& index : result.indices) {
                CHECK(index.defined == defined);
                CHECK(join(index.value, index.ci_low, index.ci_high) == "000");
            }
        }
        SensitivityPlan plan = small_plan(method);
        plan.replicates = 1;
        if (plan.samples) plan.samples = 1;
        const std::string text = text_of(sensitivity(walk, plan));
        CHECK(has(text, "says nothing of the uncertainty"));
        CHECK(!has(text, "nan "));
    }
}

TEST_CASE("a negative index is kept, and explained") {
    int negatives = 0;
    for (std::uint64_t seed = 0; seed < 8; ++seed) {
        const auto result = analyse(ishigami, {Method::sobol, factors_on(3, -pi, pi), seed, 32});
        const bool negative = result.indices[4].value < 0;
        negatives += negative;
        CHECK(has(text_of(result), "For x2, the first-order index is below 0") == negative);
        CHECK(has(text_of(result), "32 samples are too few"));
    }
    CHECK(negatives > 0);
}

TEST_CASE("values that the model refuses are found before any run") {
    struct Shares {
        static void check(std::span<const double> values) {
            if (values[0] + values[1] > 1) throw InvalidInput{"the shares pass 1"};
            if (values[0] > 0.2 && values[0] < 0.21) throw InvalidInput{"a gap"};
        }
        double operator()(const Run&) const { throw std::logic_error{"a run began"}; }
    };
    const auto refusal = [](const SensitivityPlan& plan) {
        return message_of<InvalidInput>([&] { sensitivity(Shares{}, plan); });
    };
    // No sample would come this close to the corner.
    CHECK(refusal({Method::sobol, factors_on(2, 0.3, 0.500001)}) ==
          "the analysis would reach x0 = 0.500001, x1 = 0.500001, which the model refuses: the "
          "shares pass 1");
    CHECK(has(refusal({Method::sobol, factors_on(20, 0.3, 0.500001)}), "the shares pass 1"));
    CHECK(has(refusal({Method::sobol, factors_on(2, 0, 0.5)}), "a gap"));
    CHECK(has(refusal({.factors = {{"a", 0.5}, {"b", 0.455}}}), "a = 0.55, b = 0.455"));
}

TEST_CASE("bad plans for an analysis are refused") {
    const auto refusal = [](const SensitivityPlan& plan) {
        return message_of<InvalidInput>([&] { analyse(first_value, plan); });
    };
    CHECK(has(refusal({}), "the number of factors = 0"));
    CHECK(has(refusal({.factors = {{"a", 0}}}), "a is 0, which no percentage changes"));
    CHECK(has(refusal({Method::morris, {{"a", 0}}}), "is no range"));
    CHECK(has(refusal({.factors = {{"a", 1}, {"a", 2}}}), "two factors are named 'a'"));
    CHECK(has(refusal({.factors = {{"a", 1.5, {}, true}}}), "takes whole numbers"));
    CHECK(has(refusal({.factors = {{"a", 5, {{1, 2}}}}}), "a = 5 is out of range"));
    CHECK(has(refusal({.factors = {{"a", 1}}, .samples = 9}), "oat takes no samples"));
    CHECK(has(refusal({.factors = {{"a", 1}}, .replicates = 0}), "replicates = 0"));
    CHECK(has(refusal({.factors = {{"a", 1}}, .column = 1}), "column = 1"));
    CHECK(has(refusal({Method::sobol, factors_on(1, 2, 1)}), "the low end first"));
    CHECK(has(refusal({Method::sobol, factors_on(1, 0, HUGE_VAL)}), "must be finite"));
    CHECK(has(refusal({Method::sobol, {{"n", 0, {{1.2, 2.8}}, true}}}), "fewer than two whole"));
    CHECK(has(refusal({Method::sobol, factors_on(1, 0, 1), 1, 0}), "samples = 0"));
    CHECK(has(refusal({Method::sobol, factors_on(1, 0, 1), 1, 90'000'000}), "the number of runs"));
}

TEST_CASE(
    "an analysis is the same on any threads and after a failure, and each run can be repeated") {
    for (const Method method : methods) {
        SensitivityPlan plan = small_plan(method);
        const Sensitivity expected = sensitivity(walk, plan);
        CHECK(text_of(sensitivity(walk, plan, {.threads = 2})) == text_of(expected));

        const Set& set = expected.sets.back();
        const auto replicate = static_cast<std::uint32_t>(set.first_replicate + 2);
        CHECK(walk({set.values, {plan.seed, replicate}}).values[8] == set.outputs[2]);

        const ScratchFile file;
        const Options options{.threads = 3, .journal = file.path, .fingerprint = "walk"};
        std::atomic<int> runs = 0;
        const Function failing = [&](const Run& run) {
            if (++runs == 25) throw std::runtime_error{"no power"};
            return walk(run).values[8];
        };
        CHECK(has(message_of<std::runtime_error>([&] { sensitivity(failing, plan, options); }),
                  " at a = "));
        CHECK(text_of(sensitivity(walk, plan, options)) == text_of(expected));

        plan.factors[1].reference = 40;
        CHECK_THROWS_AS(sensitivity(walk, plan, options), InvalidInput);
    }
}

}  // namespace
}  // namespace padi::test
