#include "support/per_larva.hpp"

#include <padi/seabass/detail/recruitment.hpp>

#include <seabass/goodness_of_fit.hpp>
#include <support/statistics.hpp>

#include <doctest/doctest.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <numeric>
#include <span>
#include <vector>

namespace {

using namespace padi::detail::seabass;
using padi::test::Sample;
using Gains = std::vector<std::int64_t>;

std::vector<Burden> mixed_burdens(std::size_t hosts) {
    std::vector<Burden> burdens(hosts);
    for (std::size_t host = 0; host < hosts; ++host) {
        burdens[host] = static_cast<Burden>(host * host % 800);
    }
    return burdens;
}

Gains by_binomials(std::span<const HostBlock> blocks, std::int64_t larvae, std::uint64_t seed,
                   const Parameters& farm = {}) {
    Gains all;
    recruit(blocks, larvae, Attraction{farm}, {.seed = seed}, 1,
            [&](std::size_t, std::span<const std::int64_t> gains) {
                all.insert(all.end(), gains.begin(), gains.end());
            });
    return all;
}

Gains per_larva(std::span<const Burden> burdens, std::int64_t larvae, std::uint64_t seed) {
    padi::Stream stream{{.seed = seed}};
    return recruit_per_larva(burdens, larvae, Attraction{Parameters{}}, stream);
}

/// Each host's chance of a larva on the default farm.
std::vector<double> shares(std::span<const Burden> burdens) {
    std::vector<double> weights;
    for (const Burden burden : burdens) weights.push_back(1 + 2 * std::pow(burden / 400.0, 2));
    const double sum = std::accumulate(weights.begin(), weights.end(), 0.0);
    for (double& weight : weights) weight /= sum;
    return weights;
}

/// Numbers that depend on how the hosts' gains vary together, within blocks and between them.
std::array<double, 4> joint_statistics(const Gains& gains) {
    const auto first_block = std::span{gains}.first(HostBlock::capacity);
    const auto second_block = gains.begin() + HostBlock::capacity;
    return {static_cast<double>(*std::max_element(gains.begin(), gains.end())),
            std::inner_product(gains.begin(), gains.end(), gains.begin(), 0.0),
            std::inner_product(gains.begin() + 1, gains.end(), gains.begin(), 0.0),
            std::inner_product(first_block.begin(), first_block.end(), second_block, 0.0)};
}

void check_alike(const Sample& a, const Sample& b) {
    using padi::test::allowed_errors;
    CHECK(std::abs(a.mean() - b.mean()) <=
          allowed_errors * std::hypot(a.mean_error(), b.mean_error()));
    CHECK(std::abs(a.variance() - b.variance()) <=
          allowed_errors * std::hypot(a.variance_error(), b.variance_error()));
}

}  // namespace

TEST_CASE("recruitment hands out exactly the larvae it is given") {
    std::uint64_t seed = 0;
    for (const std::size_t hosts : {1U, 2U, 255U, 256U, 257U, 4000U}) {
        const std::vector<HostBlock> blocks = make_blocks(mixed_burdens(hosts), 2);
        for (const Parameters& farm : {Parameters{}, Parameters{.aggregation = 0},
                                       Parameters{.tolerated = 1, .aggregation = 1e6}}) {
            for (const std::int64_t larvae : {0LL, 1LL, 7LL, 1'000'000LL, 1LL << 53}) {
                const Gains gains = by_binomials(blocks, larvae, ++seed, farm);
                REQUIRE(gains.size() == hosts);
                CHECK(std::accumulate(gains.begin(), gains.end(), std::int64_t{0}) == larvae);
                CHECK(*std::min_element(gains.begin(), gains.end()) >= 0);
            }
        }
    }
}

TEST_CASE("blocks whose hosts have all died take no larvae") {
    const HostBlock empty{{}, 2};
    const HostBlock living{mixed_burdens(3), 2};
    const Gains gains = by_binomials(std::vector{empty, living, empty, living, empty}, 1000, 1);
    CHECK(gains.size() == 6);
    CHECK(std::accumulate(gains.begin(), gains.end(), std::int64_t{0}) == 1000);
}

TEST_CASE("both ways to recruit give the multinomial distribution") {
    constexpr std::size_t hosts = 600;  // two full blocks and a part
    constexpr std::uint64_t runs = 3000;
    const std::vector<Burden> burdens = mixed_burdens(hosts);
    const std::vector<HostBlock> blocks = make_blocks(burdens, 2);
    const std::vector<double> share = shares(burdens);

    // Gains of about 1 are drawn by inversion, and most gains of about 20 by rejection.
    for (const std::int64_t larvae : {600, 12'000}) {
        CAPTURE(larvae);
        const auto sample = [&](const auto& draw) {
            std::vector<padi::test::Frequencies> seen(hosts);
            std::array<Sample, 4> joint;
            for (std::uint64_t run = 0; run < runs; ++run) {
                const Gains gains = draw(run);
                for (std::size_t host = 0; host < hosts; ++host) ++seen[host][gains[host]];
                const auto values = joint_statistics(gains);
                for (std::size_t i = 0; i < joint.size(); ++i) joint[i].add(values[i]);
            }
            for (std::size_t host = 0; host < hosts; ++host) {
                CAPTURE(host);
                CHECK(fits(seen[host],
                           padi::test::Law::binomial(static_cast<double>(larvae), share[host])));
            }
            return joint;
        };
        const auto chain = sample([&](auto run) { return by_binomials(blocks, larvae, run); });
        const auto paper = sample([&](auto run) { return per_larva(burdens, larvae, run); });
        for (std::size_t i = 0; i < chain.size(); ++i) check_alike(chain[i], paper[i]);
    }
}
