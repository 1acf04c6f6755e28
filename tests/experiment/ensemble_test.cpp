#include <padi/experiment/ensemble.hpp>

#include <experiment/toys.hpp>
#include <support/statistics.hpp>

#include <doctest/doctest.h>

#include <sys/resource.h>
#include <sys/wait.h>

#include <csignal>
#include <fstream>
#include <iterator>
#include <limits>
#include <set>

namespace padi::test {
namespace {

using doctest::Approx;

static_assert(Model<decltype(walk)>);
static_assert(!Model<int>);
static_assert(!Model<void (*)(const Run&)>);

std::string contents_of(const std::filesystem::path& path) {
    std::ifstream file{path, std::ios::binary};
    return {std::istreambuf_iterator<char>{file}, {}};
}

void overwrite(const std::filesystem::path& path, const std::string& bytes) {
    std::ofstream{path, std::ios::binary} << bytes;
}

/// The wait status of a child process that exits with what `work` returns.
template <class Work>
int in_child(const Work& work) {
    const pid_t child = ::fork();
    if (child == 0) {
        try {
            ::_exit(work());
        } catch (...) {
            ::_exit(99);
        }
    }
    int status = -1;
    ::waitpid(child, &status, 0);
    return status;
}

/// The walk, counting its runs.
struct Counted {
    mutable std::atomic<std::size_t> runs = 0;
    Table operator()(const Run& run) const {
        ++runs;
        return walk(run);
    }
};

TEST_CASE("the summary of 1 to 10 is the textbook's") {
    const auto count = [](const Run& run) { return 10 - run.key.replicate; };
    const Summary cell = ensemble(count, {.replicates = 10}).summary.at(0).at(0);
    const double sd = std::sqrt(55.0 / 6);
    const double reach = 2.2621571628 * sd / std::sqrt(10.0);  // Student's t, 9 degrees of freedom
    CHECK(cell.mean == 5.5);
    CHECK(cell.sd == Approx(sd).epsilon(1e-12));
    CHECK(cell.ci_low == Approx(5.5 - reach).epsilon(1e-9));
    CHECK(cell.ci_high == Approx(5.5 + reach).epsilon(1e-9));
    CHECK(cell.q05 == Approx(1.45));
    CHECK(cell.q50 == 5.5);
    CHECK(cell.q95 == Approx(9.55));
}

TEST_CASE("one replicate and a constant have no spread, and no NaN") {
    const Ensemble one = ensemble(walk, {.replicates = 1});
    CHECK(one.summary[4][0].sd == 0);
    CHECK(one.summary[4][0].ci_low == one.replicates.at(0, 4, 0));
    CHECK(has(one.notes.at(0), "One replicate"));
    CHECK_THROWS_AS(one.replicates.at(0, 5, 0), std::out_of_range);

    const Summary constant = ensemble([](const Run&) { return 0.1; }, {}).summary[0][0];
    CHECK(constant.mean == 0.1);
    CHECK(constant.sd == 0);
}

TEST_CASE("the interval covers the true mean 95 times in 100") {
    // With five replicates, the normal's 1.96 in place of Student's t would cover 88 %.
    constexpr std::uint64_t trials = 1500;
    int covered = 0;
    const auto sum = [](const Run& run) {
        Stream stream{run.key};
        double total = 0;
        for (int term = 0; term < 12; ++term) total += stream.uniform();
        return total;
    };
    for (std::uint64_t seed = 0; seed < trials; ++seed) {
        const Summary cell = ensemble(sum, {.seed = seed, .replicates = 5}).summary[0][0];
        covered += cell.ci_low <= 6 && 6 <= cell.ci_high;
    }
    CHECK(is_binomial(covered, trials, 0.95));
}

TEST_CASE("an ensemble is the same on any number of threads") {
    for (const EnsemblePlan& plan :
         {EnsemblePlan{.replicates = 101}, EnsemblePlan{.replicates = 5000, .precision = 0.01}}) {
        const std::string expected = text_of(ensemble(walk, plan));
        for (const int threads : {2, 3, 7}) {
            CHECK(text_of(ensemble(walk, plan, {.threads = threads})) == expected);
        }
    }
}

TEST_CASE("replicate 7 alone is replicate 7 of a batch") {
    const Table alone = walk({.key = {.seed = 5, .replicate = 7}});
    const Ensemble batch = ensemble(walk, {.seed = 5, .replicates = 20}, {.threads = 3});
    for (std::size_t cell = 0; cell < alone.values.size(); ++cell) {
        CHECK(batch.replicates.at(7, cell / 2, cell % 2) == alone.values[cell]);
    }
}

TEST_CASE("neighbouring seeds share no replicate") {
    std::set<double> distinct;
    for (const std::uint64_t seed : {41U, 42U}) {
        const auto finals =
            ensemble(walk, {.seed = seed, .replicates = 200}).replicates.across_runs(4, 0);
        distinct.insert(finals.begin(), finals.end());
    }
    CHECK(distinct.size() == 400);
}

TEST_CASE("a precision ends the ensemble at the first count that reaches it") {
    const Ensemble result =
        ensemble(walk, {.replicates = 1'000'000, .precision = 0.015}, {.threads = 2});
    CHECK(result.precise);
    CHECK(result.notes.empty());
    REQUIRE(result.replicates.size() > 20);
    for (std::size_t count = 10; count <= result.replicates.size(); ++count) {
        const Summary cell = ensemble(walk, {.replicates = count}).summary[4][0];
        CHECK((cell.ci_high - cell.mean <= 0.015 * cell.mean) ==
              (count == result.replicates.size()));
    }
}

TEST_CASE("a precision that is not reached, or reached for nothing, is explained") {
    const Ensemble capped = ensemble(walk, {.replicates = 20, .precision = 0.001});
    CHECK(!capped.precise);
    CHECK(has(capped.notes.at(0), "0.001 was not reached: 20 replicates"));

    const Ensemble constant = ensemble(walk, {.precision = 0.01, .column = 1});
    CHECK(constant.replicates.size() == 10);
    CHECK(has(constant.notes.at(0), "all gave 4"));

    const Ensemble zero = ensemble([](const Run&) { return 0; }, {.precision = 0.01});
    CHECK(zero.replicates.size() == 32);
    CHECK(has(zero.notes.at(0), "The mean is 0"));
}

TEST_CASE("a failure beyond the stopping point does not count, though a thread got there first") {
    std::atomic<bool> failed = false;
    const auto model = [&](const Run& run) {
        if (run.key.replicate == 0) {
            eventually([&] { return failed.load(); });
            std::this_thread::sleep_for(std::chrono::milliseconds{50});  // for the news to spread
            run.leave_if_unwanted();
        }
        if (run.key.replicate < 10) return 1;
        failed = true;
        throw std::runtime_error{"too far"};
    };
    CHECK(ensemble(model, {.precision = 0.1}, {.threads = 2}).replicates.size() == 10);
    CHECK(failed);
}

TEST_CASE("bad plans and options are refused") {
    const auto refusal = [](const EnsemblePlan& plan, const Options& options = {}) {
        return message_of<InvalidInput>([&] { ensemble(walk, plan, options); });
    };
    CHECK(has(refusal({.replicates = 0}), "replicates = 0 is out of range"));
    CHECK(has(refusal({.replicates = SIZE_MAX}), "is out of range"));
    CHECK(has(refusal({.precision = 0}), "precision = 0 is out of range"));
    CHECK(has(refusal({.precision = std::numeric_limits<double>::quiet_NaN()}), "precision = nan"));
    CHECK(has(refusal({.precision = 0.1, .column = 2}), "column = 2 is out of range"));
    CHECK(has(refusal({}, {.threads = 0}), "threads = 0"));
    CHECK(has(refusal({}, {.journal = "unused"}), "needs a fingerprint"));
}

TEST_CASE("a run that fails or gives a bad table is named") {
    const auto failure = [](const std::function<Table()>& third) {
        const auto model = [&](const Run& run) {
            return run.key.replicate == 3 ? third() : walk(run);
        };
        return message_of<std::runtime_error>([&] { ensemble(model, {}); });
    };
    CHECK(failure([]() -> Table { throw PopulationLimit{"too many"}; }) ==
          "replicate 3 failed: too many");
    CHECK(failure([]() -> Table { throw std::bad_alloc{}; }) ==
          "replicate 3 failed: out of memory");
    CHECK(has(failure([] {
                  return Table{2, {1, 2}};
              }),
              "1 rows of 2, and that of replicate 0 has 5 rows of 2"));
    CHECK(has(failure([] {
                  return Table{2, {1, 2, 3}};
              }),
              "3 values, which do not fill rows of 2"));
    CHECK(has(failure([] { return Table{2, {1, HUGE_VAL}}; }), "inf in row 0, column 1"));
}

TEST_CASE("a failure cuts the other runs short") {
    std::atomic<bool> started = false;
    std::atomic<bool> cut_short = false;
    const auto model = [&](const Run& run) {
        if (run.key.replicate == 1) {
            eventually([&] { return started.load(); });
            throw std::runtime_error{"broken"};
        }
        started = true;
        cut_short = eventually(run.unwanted);
        run.leave_if_unwanted();
        return 0;
    };
    CHECK_THROWS_WITH(ensemble(model, {}, {.threads = 2}), "replicate 1 failed: broken");
    CHECK(cut_short);
}

TEST_CASE("runs side by side stay within the memory, and get the spare cores") {
    struct Large {
        mutable std::atomic<int> running = 0;
        mutable std::atomic<int> started = 0;
        static std::uint64_t memory(std::span<const double>) { return 400; }
        Table operator()(const Run& run) const {
            const int others = running++;
            ++started;
            eventually([&] { return started >= 2; });
            std::this_thread::sleep_for(std::chrono::milliseconds{2});
            --running;
            return {2, {others + 1.0, static_cast<double>(run.threads)}};
        }
    };
    const Ensemble result = ensemble(Large{}, {.replicates = 12}, {.threads = 6, .memory = 1000});
    const auto side_by_side = result.replicates.across_runs(0, 0);
    CHECK(*std::max_element(side_by_side.begin(), side_by_side.end()) == 2);
    CHECK(result.summary[0][1].q50 == 3);
    CHECK_THROWS_WITH_AS(ensemble(Large{}, {}, {.memory = 399}),
                         "replicate 0 needs about 400 bytes of memory, and 399 are allowed",
                         InvalidInput);
}

TEST_CASE("progress counts up to the total, on the calling thread") {
    std::vector<std::size_t> seen;
    const auto caller = std::this_thread::get_id();
    const auto progress = [&](const Progress& now) {
        CHECK(std::this_thread::get_id() == caller);
        CHECK(now.total == 50);
        seen.push_back(now.done);
    };
    ensemble(walk, {.replicates = 50}, {.threads = 2, .progress = progress});
    REQUIRE(seen.size() > 2);
    CHECK(seen.front() == 0);
    CHECK(seen.back() == 50);
    CHECK(std::is_sorted(seen.begin(), seen.end()));
}

TEST_CASE("a stopped ensemble picks up where it was, with the same result") {
    for (const EnsemblePlan& plan :
         {EnsemblePlan{.replicates = 60}, EnsemblePlan{.replicates = 900, .precision = 0.01}}) {
        const ScratchFile file;
        std::atomic<bool> stop = false;
        Progress last;
        Options options{.threads = 3,
                        .journal = file.path,
                        .fingerprint = "walk",
                        .progress = [&](const Progress& now) { last = now; },
                        .stop = &stop};
        const auto interrupted = [&](const Run& run) {
            if (run.key.replicate == 20) {
                stop = true;
                eventually(run.unwanted);
                run.leave_if_unwanted();
            }
            return walk(run);
        };
        CHECK_THROWS_AS(ensemble(interrupted, plan, options), Stopped);
        const std::size_t kept = last.done;
        CHECK(kept > 0);

        stop = false;
        options.threads = 2;
        CHECK(text_of(ensemble(walk, plan, options)) == text_of(ensemble(walk, plan)));
        CHECK(last.recovered > 0);
        if (!plan.precision) CHECK(last.recovered == kept);
    }
}

TEST_CASE("a killed process loses no run that it had reported") {
    const ScratchFile file;
    const Options options{.threads = 2, .journal = file.path, .fingerprint = "walk"};
    const int status = in_child([&] {
        Options doomed = options;
        doomed.progress = [](const Progress& now) {
            if (now.done >= 30) std::raise(SIGKILL);
        };
        ensemble(walk, {.replicates = 500}, doomed);
        return 0;
    });
    REQUIRE(WIFSIGNALED(status));
    const Counted model;
    CHECK(text_of(ensemble(model, {.replicates = 500}, options)) ==
          text_of(ensemble(walk, {.replicates = 500})));
    CHECK(model.runs > 0);
    CHECK(model.runs <= 470);
}

TEST_CASE("a journal cut or damaged at any byte never gives a wrong result") {
    const ScratchFile file;
    const Options options{.journal = file.path, .fingerprint = "f"};
    std::size_t runs = 0;
    const auto model = [&](const Run& run) {
        ++runs;
        return Stream{run.key}.uniform();
    };
    const std::string expected = text_of(ensemble(model, {.replicates = 3}, options));
    const std::string whole = contents_of(file.path);
    constexpr std::size_t record = 8 + 24 + 8 + 4;
    const std::size_t header = whole.size() - 3 * record;

    const auto runs_to_mend = [&] {
        runs = 0;
        CHECK(text_of(ensemble(model, {.replicates = 3}, options)) == expected);
        const std::size_t needed = runs;
        CHECK(text_of(ensemble(model, {.replicates = 3}, options)) == expected);
        CHECK(runs == needed);
        return needed;
    };
    for (std::size_t byte = 0; byte < whole.size(); ++byte) {
        CAPTURE(byte);
        const std::size_t from_here = 3 - (std::max(byte, header) - header) / record;
        overwrite(file.path, whole.substr(0, byte));
        CHECK(runs_to_mend() == from_here);
        CHECK(contents_of(file.path) == whole);

        std::string damaged = whole;
        damaged[byte] ^= 0x10;
        overwrite(file.path, damaged);
        if (byte >= header) {
            const bool in_size = (byte - header) % record < 8;
            CHECK(runs_to_mend() == (in_size ? from_here : 1));
        } else {
            CHECK_THROWS_AS(ensemble(model, {.replicates = 3}, options), InvalidInput);
            CHECK(contents_of(file.path) == damaged);
        }
    }
}

TEST_CASE("replicates that are all the same are noted") {
    const auto forgetful = [](const Run&) { return Stream{{}}.uniform(); };
    CHECK(has(text_of(ensemble(forgetful, {.replicates = 2})), "Every replicate is the same"));
    CHECK(ensemble(walk, {.replicates = 2}).notes.empty());
}

TEST_CASE("a journal serves its own experiment and no other") {
    const ScratchFile file;
    Options options{.journal = file.path, .fingerprint = "walk"};
    ensemble(walk, {.replicates = 10}, options);
    std::string bytes = contents_of(file.path);
    const auto refusal = [&](const EnsemblePlan& plan) {
        std::string message = message_of<InvalidInput>([&] { ensemble(walk, plan, options); });
        CHECK(contents_of(file.path) == bytes);
        return message;
    };

    SUBCASE("more replicates extend it, and fewer need no run") {
        const Counted model;
        CHECK(text_of(ensemble(model, {.replicates = 15}, options)) ==
              text_of(ensemble(walk, {.replicates = 15})));
        CHECK(text_of(ensemble(model, {.replicates = 4}, options)) ==
              text_of(ensemble(walk, {.replicates = 4})));
        CHECK(model.runs == 5);
    }
    SUBCASE("another seed, value or fingerprint") {
        CHECK(has(refusal({.seed = 2}), "another experiment"));
        CHECK(has(refusal({.values = {2}}), "another experiment"));
        options.fingerprint = "walk 2";
        CHECK(has(refusal({}), "another experiment"));
    }
    SUBCASE("another version") {
        bytes[13] = 2;
        overwrite(file.path, bytes);
        CHECK(has(refusal({}), "another version"));
    }
    SUBCASE("another kind of file") {
        overwrite(file.path, bytes = "day,aphids\n");
        CHECK(has(refusal({}), "is not a padi journal"));
        options.journal = file.path.parent_path();
        CHECK(has(refusal({}), "is not a file"));
        options.journal = file.path / "journal";
        CHECK(has(refusal({}), "cannot be opened"));
    }
    SUBCASE("while it is in use") {
        Options first = options;
        first.progress = [&](const Progress&) { CHECK(has(refusal({}), "still running")); };
        ensemble(walk, {.replicates = 10}, first);
    }
}

TEST_CASE("a journal with no runs does not stand in the way of a corrected experiment") {
    const ScratchFile file;
    const auto broken = [](const Run&) -> double { throw std::runtime_error{"broken"}; };
    CHECK_THROWS(ensemble(broken, {}, {.journal = file.path, .fingerprint = "broken"}));
    CHECK(ensemble(walk, {}, {.journal = file.path, .fingerprint = "mended"}).replicates.size() ==
          32);
}

TEST_CASE("a disk with no room is reported, and what was written is kept") {
    const ScratchFile file;
    const Options options{.journal = file.path, .fingerprint = "walk"};
    const int status = in_child([&] {
        std::signal(SIGXFSZ, SIG_IGN);
        const rlimit room{2000, 2000};
        ::setrlimit(RLIMIT_FSIZE, &room);
        const auto message = message_of<std::system_error>([&] { ensemble(walk, {}, options); });
        return has(message, "cannot write the journal " + file.path.string()) ? 0 : 1;
    });
    CHECK(status == 0);
    const Counted model;
    CHECK(text_of(ensemble(model, {}, options)) == text_of(ensemble(walk, {})));
    CHECK(model.runs == 32 - 16);  // 2000 bytes hold the header and 16 records of 116
}

}  // namespace
}  // namespace padi::test
