#include <padi/runner/experiments.hpp>
#include <padi/scenario.hpp>

#include <doctest/doctest.h>

#include <locale>
#include <sstream>
#include <string>

namespace padi::scenarios {
namespace {

Scenario small_plot() {
    return Scenario::parse(R"(
        season.days = 20
        field = {width = 60, height = 40, tile = 32}
        immigration.per_plant_per_day = 0.05
        dispersal = {kernel = "gaussian", scale = 0.2})");
}

Json data_of(const Results& results) {
    std::ostringstream out;
    write_report(out, results);
    const std::string page = out.str();
    const std::size_t start = page.find("json\">{") + 6;
    return Json::parse(page.substr(start, page.find("</script>", start) - start));
}

struct DecimalComma : std::numpunct<char> {
    char do_decimal_point() const override { return ','; }
    char do_thousands_sep() const override { return '.'; }
    std::string do_grouping() const override { return "\3"; }
};

}  // namespace

TEST_CASE("a run's columns are those of the simulators, stepped by hand") {
    Parameters parameters{.field = {.width = 60, .height = 40, .tile = 32}, .immigration = {0.05}};
    Simulation<PackedColumns, AnyKernel> field{parameters, {Radial{Gaussian{0.2}, Wind{}}}};
    Runner runner{small_plot()};
    CHECK(runner.run([&](const Runner& running) {
        const Census census = field.step(10.0);
        CHECK(running.results().column("births").back() == census.births);
        CHECK(running.field()->digest() == digest(field));
        return true;
    }));
    CHECK(runner.results().column("day").back() == 89);
    CHECK_THROWS_AS(runner.step(), std::logic_error);
    CHECK_THROWS_AS(runner.results().column("hosts"), InvalidInput);

    seabass::Stochastic farm{{.hosts = 300}};
    const Results results =
        run(Scenario::parse("model = 'seabass'\nseabass = {hosts = 300, steps = 30}"));
    seabass::Census last;
    for (int step = 0; step < 30; ++step) last = farm.step(seabass::Climate{}.temperature(step));
    const auto row = results.row(29);
    CHECK(std::vector(row.begin(), row.end()) == std::vector{last.hosts, last.parasites,
                                                             last.adults, last.eggs, last.recruited,
                                                             last.host_deaths, last.dispersion});
}

TEST_CASE("without a layout, a run takes cohorts unless they would break up") {
    const auto chosen = [](const std::string& settings) {
        return Runner{Scenario::parse(settings)}.results().resources.layout->name;
    };
    CHECK(chosen("") == "cohorts");
    CHECK(chosen("dispersal.move_probability = 1\nfield.tile = 4096") == "cohorts");
    CHECK(chosen("dispersal.kernel = 'uniform'\nfield.tile = 1000") == "cohorts");
    CHECK(chosen("dispersal.kernel = 'uniform'") == "packed-columns");
    CHECK(chosen("field = {width = 50, height = 50, tile = 1}") == "packed-columns");
    CHECK(steps_of(AnyKernel{}) != nullptr);
    CHECK(steps_of(AnyKernel{UniformRandom{}}) == nullptr);
}

TEST_CASE("an observer ends a run, which can go on, be saved and be resumed") {
    Runner runner{small_plot()};
    CHECK_FALSE(runner.run([](const Runner& running) { return running.results().rows() < 9; }));
    CHECK(runner.results().rows() == 9);
    std::stringstream saved;
    runner.save(saved);
    Runner resumed = Runner::resume(saved, {.threads = 2});
    CHECK((runner.run() && resumed.run()));
    CHECK(table_text(resumed.results()) == table_text(run(small_plot())));
    CHECK(resumed.field()->digest() == runner.field()->digest());
    CHECK_THROWS_AS(Runner(small_plot(), {.resumable = false}).save(saved), std::logic_error);
}

TEST_CASE("the map has its last day when stepped by hand, and empty results are a table") {
    Runner runner{Scenario::parse(R"(
        season.days = 300
        field = {width = 128, height = 128}
        immigration = {per_plant_per_day = 2, days = 1}
        weather.temperature = 0)")};
    while (!runner.done()) runner.step();
    const auto& map = std::get<MapFrames>(runner.results().pictures);
    CHECK(map.stride() > 1);
    CHECK(map.frames().back().day == 299);
    CHECK(table_text(Results{}) == "day,temperature\n");
}

TEST_CASE("a host learns a checkpoint's kernel, and so gets the same future") {
    Runner runner{small_plot(), {.until = "80"}};
    runner.run();
    std::stringstream saved;
    runner.save(saved);
    Checkpoint checkpoint{saved};
    const Scenario scenario = Scenario::parse(checkpoint.scenario());
    CHECK(scenario.get("dispersal.kernel") == "\"gaussian\"");
    auto field = checkpoint.restore(kernel_of(scenario));
    while (field.day() < 20) field.step(10.0);
    Runner whole{small_plot()};
    whole.run();
    CHECK(digest(field) == whole.field()->digest());

    std::stringstream own;
    save_checkpoint(own, field, "notes");
    CHECK(Checkpoint{own}.scenario().empty());
}

TEST_CASE("a run that outgrows its memory keeps its days, and its report") {
    Scenario crowd = small_plot().set("aphid.plant_capacity", 1000).set("season.days", 90);
    Runner runner{crowd, {.memory = 1e6}};
    CHECK_THROWS_AS(runner.run(), PopulationLimit);
    CHECK(runner.field() == nullptr);
    CHECK(runner.results().rows() > 20);
    CHECK(data_of(runner.results())["field"]["plants"].size() == runner.results().rows());
    CHECK_THROWS_AS(Runner(crowd.set("aphid.plant_capacity", "none"), {.memory = 1e6}),
                    InvalidInput);
}

TEST_CASE("tables and pages ignore the locale, and a title stays text") {
    const std::string title = "</script><!-- \"\\ é";
    const Scenario scenario = small_plot().set("weather.temperature", 10.25).set("title", title);
    const Results usual = run(scenario);
    const std::string table = table_text(usual);
    const std::locale before = std::locale::global({std::locale::classic(), new DecimalComma});
    const Results results = run(scenario);
    CHECK(table_text(results) == table);
    Json page = data_of(results);
    std::locale::global(before);
    CHECK(table.find("\n89,,10.25,0,") != std::string::npos);
    CHECK(page["title"] == title);
    CHECK(page["figures"][0] == data_of(usual)["figures"][0]);
}

TEST_CASE("such a run is recovered at its last day, and has a season's columns unasked") {
    const Scenario crowded = Scenario::parse(
        "season.days = 60\nfield = {width = 100, height = 100}\nweather.temperature = "
        "20\naphid.plant_capacity = 50");
    Runner runner{crowded, {.memory = 6e5}};
    CHECK_THROWS_AS(runner.run(), PopulationLimit);
    const std::atomic<bool> stop = true;
    CHECK_FALSE(runner.recover(nullptr, &stop));
    REQUIRE(runner.recover());
    Runner roomy{crowded};
    while (roomy.results().rows() < runner.results().rows()) roomy.step();
    CHECK(runner.field()->digest() == roomy.field()->digest());
    CHECK(roomy.results().column("aphids_per_plant").back() ==
          roomy.results().column("aphids").back() / 1e4);
    CHECK(Scenario::preset("winter-wheat").get("crop.sown") == "274");
}

TEST_CASE("a study's run is the single run with those values") {
    Study study{small_plot(),
                {},
                1,
                {"aphid.survival=0.8:1", "season.days=10:20"},
                experiment::Method::morris};
    const std::vector<double> values{0.9, 12};
    const Scenario single =
        small_plot().set("aphid.survival", 0.9).set("season.days", 12).set("replicate", 3);
    const Results alone = run(single);
    std::vector<double> table;
    for (std::size_t row = 0; row < alone.rows(); ++row)
        table.insert(table.end(), alone.row(row).begin(), alone.row(row).end());
    CHECK(study({.values = values, .key = {.replicate = 3}}).values == table);
    CHECK(study.memory(values) > 4'000'000);
    CHECK_THROWS_WITH_AS(study.set_aside_for_results(1e19, "Do less"),
                         doctest::Contains("available. Do less"), InvalidInput);
    CHECK_THROWS_AS(Study(small_plot(), {}, 1, {"dispersal.along"}), InvalidInput);
}

}  // namespace padi::scenarios
