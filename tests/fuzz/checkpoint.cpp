// A libFuzzer target. The bytes are given right checksums, so that they reach the checks behind
// those. They are either refused, or give a simulation that can run and be saved again.

#include <padi/digest.hpp>
#include <padi/io/checkpoint.hpp>
#include <padi/runner/detail/history.hpp>

#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <sstream>
#include <string>
#include <string_view>

namespace {

std::string framed(std::string_view mark, std::string_view payload) {
    std::ostringstream out;
    out << mark;
    padi::detail::FrameWriter frames{out};
    for (const char byte : payload) frames.put(byte);
    frames.finish();
    return out.str();
}

void read_state(const std::string& bytes) {
    std::istringstream in{bytes};
    padi::Checkpoint checkpoint{in};
    if (checkpoint.parameters().field.tile > 256) return;  // sound, but slow to allocate
    auto field = checkpoint.restore(padi::NearestNeighbour{}, {.max_aphids = 2000});
    std::stringstream saved;
    padi::save_checkpoint(saved, field);
    if (padi::digest(padi::Checkpoint{saved}.restore(padi::NearestNeighbour{})) !=
        padi::digest(field)) {
        std::abort();
    }
    field.step(12.0);
}

void read_history(const std::string& bytes) {
    for (const std::string& day : padi::scenarios::read_history(bytes, {}).infections) {
        padi::scenarios::unpack_plants(day, {});
    }
}

void attempt(void (*read)(const std::string&), const std::string& bytes) {
    try {
        read(bytes);
    } catch (const padi::InvalidInput&) {
    } catch (const padi::PopulationLimit&) {
    }
}

}  // namespace

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer chooses the name
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    const std::string bytes(reinterpret_cast<const char*>(data), size);
    attempt(read_state, bytes);
    attempt(read_state, framed(padi::detail::checkpoint_magic, bytes));
    attempt(read_history, framed(padi::detail::history_mark, bytes));
    return 0;
}
