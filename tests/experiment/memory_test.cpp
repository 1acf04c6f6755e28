// A program of its own, because it replaces operator new to count the heap's bytes.

#include <padi/experiment/ensemble.hpp>

#include <experiment/toys.hpp>

#include <doctest/doctest.h>

#include <cstdlib>
#include <cstring>
#include <new>

namespace {

std::atomic<std::size_t> in_use = 0;
std::atomic<std::size_t> peak = 0;

/// Each block begins with its size, in as many bytes as malloc itself adds to a block.
constexpr std::size_t prefix = alignof(std::max_align_t);

}  // namespace

[[gnu::noinline]] void* operator new(std::size_t size) {
    size += prefix;
    auto* block = static_cast<char*>(std::malloc(size));
    if (block == nullptr) throw std::bad_alloc{};
    std::memcpy(block, &size, sizeof size);
    const std::size_t now = in_use += size;
    for (std::size_t seen = peak; seen < now && !peak.compare_exchange_weak(seen, now);) {
    }
    return block + prefix;
}

[[gnu::noinline]] void operator delete(void* pointer) noexcept {
    if (pointer == nullptr) return;
    char* block = static_cast<char*>(pointer) - prefix;
    std::size_t size = 0;
    std::memcpy(&size, block, sizeof size);
    in_use -= size;
    std::free(block);
}

void operator delete(void* pointer, std::size_t) noexcept {
    operator delete(pointer);
}

// A sanitizer has its own version of this one, whose blocks would come back without a prefix.
void* operator new(std::size_t size, const std::nothrow_t&) noexcept {
    try {
        return operator new(size);
    } catch (const std::bad_alloc&) {
        return nullptr;
    }
}

namespace padi::test {

TEST_CASE("10,000 replicates need little more memory than their results") {
    constexpr std::size_t cells = 31 * std::size_t{10};
    constexpr std::size_t results = 10'000 * cells * sizeof(double);
    const auto model = [](const Run& run) {
        return Table{10, std::vector<double>(cells, run.key.replicate)};
    };
    const ScratchFile file;
    for (const std::string pass : {"running", "recovering"}) {
        CAPTURE(pass);
        const std::size_t before = peak = in_use.load();
        const Ensemble result =
            ensemble(model, {.replicates = 10'000},
                     {.threads = 2, .journal = file.path, .fingerprint = "flat"});
        CHECK(result.summary[30][9].mean == 4999.5);
        CHECK(peak - before >= results);
        CHECK(peak - before < results + results / 10);
    }
}

}  // namespace padi::test
