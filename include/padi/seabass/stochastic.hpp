#pragma once

#include <padi/detail/key.hpp>
#include <padi/random/chance.hpp>
#include <padi/random/stream.hpp>
#include <padi/seabass/census.hpp>
#include <padi/seabass/climate.hpp>
#include <padi/seabass/detail/binomial_table.hpp>
#include <padi/seabass/detail/host_block.hpp>
#include <padi/seabass/detail/recruitment.hpp>
#include <padi/seabass/detail/rules.hpp>
#include <padi/seabass/detail/water.hpp>
#include <padi/seabass/parameters.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <stdexcept>
#include <vector>

namespace padi::seabass {

/// A simulator that follows each fish and its parasites. A step takes time in proportion to `hosts`
/// × `classes`, whatever the number of larvae. The seed and the replicate decide the draws, and the
/// number of threads changes none. A copy carries on exactly as its source would.
class Stochastic {
public:
    /// Makes a farm whose fish are all free of parasites, to be stepped on up to so many `threads`.
    /// Throws InvalidInput if `validate` refuses the parameters, or if `threads` is outside 1 to
    /// 1024.
    explicit Stochastic(const Parameters& parameters, int threads = 1)
        : farm_{detail::seabass::validated(parameters)} {
        detail::require("threads", threads, {1, 1024});
        const std::vector<detail::seabass::Burden> none(static_cast<std::size_t>(farm_.hosts));
        blocks_ = detail::seabass::make_blocks(none, farm_.classes);
        threads_ = std::min(threads, static_cast<int>(blocks_.size()));
        for (int burden = 0; burden < farm_.lethal; ++burden) {
            host_survival_.emplace_back(detail::seabass::host_survival(farm_, burden));
        }
        census_.hosts = farm_.hosts;
    }

    /// Advances two days in water of this `temperature`, and returns the counts. Throws
    /// InvalidInput, and changes nothing, if the temperature is outside −90 to 60 °C or 2²⁴ steps
    /// have been done. Throws std::logic_error if the simulator was moved from.
    Census step(double temperature) {
        using namespace detail::seabass;
        if (blocks_.empty()) throw std::logic_error{"the farm was moved from"};
        detail::require("temperature", temperature, detail::temperatures);
        detail::require("step", steps_, {0, (1 << 24) - 1});
        const StreamKey key{.seed = farm_.seed, .replicate = farm_.replicate, .day = steps_++};

        const double recruited =
            water_.step(farm_, census_, temperature, RandomDraws{stream_for(key, Purpose::water)});
        if (census_.hosts > 0) step_hosts(static_cast<std::int64_t>(recruited), temperature, key);

        const Tally tally = total(blocks_);
        const auto hosts = static_cast<double>(tally.hosts);
        const auto parasites = static_cast<double>(tally.parasites);
        const auto squared_burdens = static_cast<double>(tally.squared_burdens);
        census_ = {.day = census_.day + days_per_step,
                   .temperature = temperature,
                   .hosts = hosts,
                   .parasites = parasites,
                   .adults = static_cast<double>(tally.adults),
                   .eggs = water_.eggs(),
                   .recruited = recruited,
                   .host_deaths = census_.hosts - hosts,
                   .dispersion = dispersion(hosts, parasites, squared_burdens)};
        return census_;
    }

    /// Returns the number of living fish with 0, 1, … `lethal` − 1 parasites.
    std::vector<double> burdens() const {
        std::vector<double> hosts(static_cast<std::size_t>(farm_.lethal));
        for (const auto& block : blocks_) {
            for (const auto burden : block.burdens()) ++hosts[burden];
        }
        return hosts;
    }

private:
    void step_hosts(std::int64_t larvae, double temperature, const StreamKey& key) {
        using namespace detail::seabass;
        parasite_survival_.set(farm_.lethal - 1, parasite_survival(farm_, temperature));
        recruit(blocks_, larvae, Attraction{farm_}, key, threads_,
                [&](std::size_t block, std::span<const std::int64_t> gains) {
                    Stream stream = stream_for(key, Purpose::survival, block);
                    blocks_[block].step(gains, host_survival_, parasite_survival_, stream);
                });
    }

    Parameters farm_;
    int threads_ = 1;
    std::uint32_t steps_ = 0;
    Census census_;
    detail::seabass::Water water_;
    std::vector<detail::seabass::HostBlock> blocks_;
    std::vector<detail::Chance> host_survival_;  ///< by burden
    detail::seabass::BinomialTable parasite_survival_;
};

}  // namespace padi::seabass
