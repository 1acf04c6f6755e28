#pragma once

#include <padi/random/chance.hpp>

#include <array>
#include <cstddef>
#include <cstdint>
#include <numeric>
#include <vector>

namespace padi::detail {

/// Picks one of 256 outcomes with one word and one look-up, by Walker's alias method. The word's
/// top byte names a column, which holds its own outcome below a cut and another's above. The table
/// is built in integers, so each chance is right to 2⁻³².
class AliasTable {
public:
    static constexpr std::size_t outcomes = 256;

    /// The weights must be finite, none negative and not all 0.
    explicit AliasTable(const std::array<double, outcomes>& weights) {
        const double total = std::accumulate(weights.begin(), weights.end(), 0.0);
        std::array<std::uint64_t, outcomes> words{};  // that each outcome has still to be given
        std::vector<std::uint32_t> poor;
        std::vector<std::uint32_t> rich;
        double so_far = 0;
        std::uint64_t given = 0;
        for (std::uint32_t k = 0; k < outcomes; ++k) {
            so_far += weights[k];
            words[k] = Chance{so_far / total}.hits() - given;
            given += words[k];
            (words[k] < height ? poor : rich).push_back(k);
            columns_[k] = k;
        }
        // The words add up to full columns, so while one outcome is poor, another is rich.
        while (!poor.empty()) {
            const std::uint32_t filled = poor.back();
            const std::uint32_t donor = rich.back();
            poor.pop_back();
            columns_[filled] = static_cast<std::uint32_t>(words[filled]) << 8 | donor;
            words[donor] -= height - words[filled];
            if (words[donor] < height) {
                rich.pop_back();
                poor.push_back(donor);
            }
        }
    }

    std::uint32_t pick(std::uint32_t word) const {
        const std::uint32_t own = word / height;
        const std::uint32_t column = columns_[own];
        const std::uint32_t below_cut = 0U - ((word << 8 | 0xFF) < column);
        return (column ^ ((column ^ own) & below_cut)) & 0xFF;  // a branch would be a coin toss
    }

    /// For a vector twin of `pick`.
    const std::uint32_t* columns() const { return columns_.data(); }

private:
    static constexpr std::uint32_t height = 1U << 24;

    std::array<std::uint32_t, outcomes> columns_{};  // the cut, and in the low byte the alias
};

}  // namespace padi::detail
