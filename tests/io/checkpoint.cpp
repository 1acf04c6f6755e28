#include "support/cases.hpp"
#include "support/fields.hpp"

#include <padi/io/checkpoint.hpp>

#include <sstream>

namespace padi::test {
namespace {

std::string bytes_of(const Plot& plot, std::string_view notes = "") {
    std::ostringstream out;
    save_checkpoint(out, plot, notes);
    return out.str();
}

Plot restored_from(const std::string& bytes) {
    std::istringstream in{bytes};
    return Checkpoint{in}.restore(AnyKernel{});
}

Parameters any_parameters(Stream& stream) {
    const auto whole = [&](std::uint32_t most) { return static_cast<int>(1 + stream.below(most)); };
    Parameters parameters = everything_on();
    parameters.seed = stream();
    parameters.field = {whole(40), whole(40), whole(20),
                        0.1,       0.2,       static_cast<Edges>(stream.below(3))};
    parameters.immigration.counts = {whole(60), whole(60)};
    parameters.virus = {whole(6), whole(15), stream.uniform(), stream.uniform()};
    parameters.spray = {
        {whole(10), stream.uniform(), whole(3), Area{0, 0, 1, parameters.field.height}}};
    parameters.spray_rule = {stream.uniform() * 60 + 1, 3, 0.2, whole(3)};
    if (stream.below(2) == 0) parameters.aphid.fecundity.reset();
    parameters.draws = static_cast<Draws>(stream.below(2));
    return parameters;
}

std::string small_checkpoint() {
    Parameters parameters = sized(6, 5, 4);
    parameters.immigration = {0.1, 4, 0.5, 0.5, {}};
    Plot plot{parameters};
    while (plot.day() < 6) plot.step(8.0);
    return bytes_of(plot, "notes");
}

}  // namespace

TEST_CASE("a run that is restored every day is the unbroken run") {
    Stream stream{{.seed = 14}};
    for (int trial = 0; trial < 30; ++trial) {
        Plot unbroken{any_parameters(stream)};
        Plot broken = unbroken;
        while (unbroken.day() < 16) {
            broken = restored_from(bytes_of(broken));
            REQUIRE(broken.parameters() == unbroken.parameters());
            REQUIRE(broken.newly_infected() == unbroken.newly_infected());
            REQUIRE(broken.inoculate({0, 0}) == unbroken.inoculate({0, 0}));
            REQUIRE(broken.step(swinging(broken.day())) == unbroken.step(swinging(unbroken.day())));
        }
        CHECK(digest(broken) == digest(unbroken));
    }
}

TEST_CASE("a checkpoint of many frames comes back with its notes, and reads no further") {
    Plot plot{sized(600, 600)};
    while (plot.day() < 31) plot.step(10.0);
    const std::string notes{"a\0b\xff", 4};
    std::istringstream in{bytes_of(plot, notes) + "next"};
    REQUIRE(in.str().size() > 2 * detail::max_frame);
    Checkpoint checkpoint{in};
    CHECK(checkpoint.notes() == notes);
    CHECK(checkpoint.day() == 31);
    CHECK(digest(checkpoint.restore(AnyKernel{})) == digest(plot));
    CHECK(in.get() == 'n');
}

TEST_CASE("a checkpoint cut at any byte, or with any byte changed, is refused") {
    const std::string good = small_checkpoint();
    for (std::size_t at = 0; at < good.size(); ++at) {
        std::string changed = good;
        changed[at] = static_cast<char>(changed[at] ^ 1 << at % 8);
        REQUIRE_THROWS_AS(restored_from(changed), InvalidInput);
        REQUIRE_THROWS_AS(restored_from(good.substr(0, at)), InvalidInput);
    }
}

TEST_CASE("wrong contents under a right checksum are refused, or give a sound simulation") {
    const std::string good = small_checkpoint();
    const std::string payload = good.substr(12, good.size() - 24);
    int refused = 0;
    for (std::size_t at = 0; at < payload.size(); ++at) {
        std::ostringstream out;
        out << detail::checkpoint_magic;
        detail::FrameWriter frames{out};
        for (std::size_t i = 0; i < payload.size(); ++i) frames.put(i == at ? '\x7F' : payload[i]);
        frames.finish();
        const std::string refusal = refusal_of([&] {
            const Plot plot = restored_from(out.str());
            REQUIRE(std::ssize(aphids_of(plot)) == plot.census().aphids);
        });
        refused += !refusal.empty();
        if (at == 0) CHECK(refusal.starts_with("the checkpoint has format 127"));
    }
    CHECK(refused > 1000);
}

TEST_CASE("a checkpoint names its draws only if they are not the first release's") {
    Parameters parameters = sized(1, 1);
    CHECK(bytes_of(Plot{parameters}).find("draws") == std::string::npos);
    parameters.draws = Draws::per_event;
    CHECK(restored_from(bytes_of(Plot{parameters})).parameters().draws == Draws::per_event);
}

TEST_CASE("a stream that cannot be written is an error") {
    std::ostream nowhere{nullptr};
    CHECK_THROWS_AS(save_checkpoint(nowhere, Plot{sized(1, 1)}), std::ios_base::failure);
}

TEST_CASE("a restore that is refused for its settings can be tried again") {
    Plot plot{sized(100, 100)};
    plot.step(10.0);
    std::stringstream file;
    save_checkpoint(file, plot);
    Checkpoint checkpoint{file};
    CHECK_THROWS_AS(checkpoint.restore(NearestNeighbour{}, {.threads = 0}), InvalidInput);
    CHECK_THROWS_AS(checkpoint.restore(NearestNeighbour{}, {.max_aphids = 1}), PopulationLimit);
    CHECK(digest(checkpoint.restore(NearestNeighbour{})) == digest(plot));
    CHECK_THROWS_AS(checkpoint.restore(NearestNeighbour{}), std::logic_error);
}

}  // namespace padi::test
