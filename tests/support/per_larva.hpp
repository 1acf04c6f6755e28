#pragma once

#include <padi/random/stream.hpp>
#include <padi/seabass/detail/host_block.hpp>
#include <padi/seabass/detail/rules.hpp>

#include <array>
#include <cstddef>
#include <cstdint>
#include <numeric>
#include <span>
#include <utility>
#include <vector>

namespace padi::detail::seabass {

/// Picks an index in proportion to its weight, from one random word: Walker's alias method, built
/// in Vose's way. Each chance is right to about 2⁻³².
class AliasTable {
public:
    explicit AliasTable(std::vector<double> weights) : columns_(weights.size()) {
        const double mean = std::accumulate(weights.begin(), weights.end(), 0.0) /
                            static_cast<double>(weights.size());
        std::vector<std::uint32_t> light;
        std::vector<std::uint32_t> heavy;
        for (std::uint32_t index = 0; index < weights.size(); ++index) {
            weights[index] /= mean;
            columns_[index].owners = {index, index};
            (weights[index] < 1 ? light : heavy).push_back(index);
        }
        while (!light.empty() && !heavy.empty()) {
            const std::uint32_t own = light.back();
            const std::uint32_t alias = heavy.back();
            light.pop_back();
            columns_[own] = {static_cast<std::uint32_t>(weights[own] * 0x1p32), {own, alias}};
            weights[alias] -= 1 - weights[own];
            if (weights[alias] < 1) {
                heavy.pop_back();
                light.push_back(alias);
            }
        }
    }

    std::size_t pick(std::uint32_t word) const {
        const std::uint64_t position = std::uint64_t{word} * columns_.size();
        const Column& column = columns_[position >> 32];
        return column.owners[static_cast<std::uint32_t>(position) >= column.split];
    }

private:
    struct Column {
        std::uint32_t split = 0;
        std::array<std::uint32_t, 2> owners{};  ///< below the split, and from it on
    };

    std::vector<Column> columns_;
};

/// The paper's recruitment, one draw per larva, onto at least one host. Returns each host's gain.
/// It is the reference that tests and benchmarks hold `recruit` against.
inline std::vector<std::int64_t> recruit_per_larva(std::span<const Burden> burdens,
                                                   std::int64_t larvae, Attraction attraction,
                                                   Stream& stream) {
    std::vector<double> weights;
    weights.reserve(burdens.size());
    for (const double burden : burdens) weights.push_back(attraction.of(1, burden * burden));
    const AliasTable table{std::move(weights)};
    std::vector<std::int64_t> gains(burdens.size());
    for (std::int64_t larva = 0; larva < larvae; ++larva) ++gains[table.pick(stream())];
    return gains;
}

}  // namespace padi::detail::seabass
