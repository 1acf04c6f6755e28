#pragma once

#include <padi/random/chance.hpp>
#include <padi/random/stream.hpp>
#include <padi/seabass/detail/binomial_table.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

namespace padi::detail::seabass {

/// The number of parasites on a living host. It is below the lethal burden, which is at most
/// 10,000.
using Burden = std::uint16_t;

/// Sums over a group of hosts. They are whole numbers, so the order of adding does not matter.
struct Tally {
    std::int64_t hosts = 0;
    std::int64_t parasites = 0;
    std::int64_t adults = 0;
    std::int64_t squared_burdens = 0;

    static Tally of_host(std::int64_t burden, std::int64_t adults) {
        return {1, burden, adults, burden * burden};
    }

    Tally& operator+=(const Tally& other) {
        hosts += other.hosts;
        parasites += other.parasites;
        adults += other.adults;
        squared_burdens += other.squared_burdens;
        return *this;
    }
};

/// Hosts that share random streams: the unit of work for threads. No host changes its block.
class HostBlock {
public:
    /// Another size would change the draws, though not their distribution.
    static constexpr std::size_t capacity = 256;

    /// Makes hosts with these `burdens`, whose parasites are all adults.
    HostBlock(std::span<const Burden> burdens, std::size_t classes)
        : classes_{classes},
          burdens_(burdens.begin(), burdens.end()),
          counts_(burdens.size() * classes) {
        for (std::size_t host = 0; host < burdens.size(); ++host) {
            counts_of(host).back() = burdens[host];
            tally_ += Tally::of_host(burdens[host], burdens[host]);
        }
    }

    std::span<const Burden> burdens() const { return burdens_; }
    const Tally& tally() const { return tally_; }

    /// Each host takes its `gains` of larvae and lives or dies; then its parasites die or age.
    /// `host_survival` has a chance for each burden below the lethal one.
    void step(std::span<const std::int64_t> gains, std::span<const Chance> host_survival,
              const BinomialTable& parasite_survival, Stream& stream) {
        Tally tally;
        std::size_t living = 0;
        for (std::size_t host = 0; host < burdens_.size(); ++host) {
            const auto burden = static_cast<std::size_t>(burdens_[host] + gains[host]);
            if (burden >= host_survival.size() || !host_survival[burden].happens(stream)) continue;

            const std::span<Burden> counts = counts_of(living);
            if (living != host) std::copy_n(counts_of(host).begin(), classes_, counts.begin());
            counts.front() = static_cast<Burden>(gains[host]);
            burdens_[living] = burden == 0 ? 0 : thin_and_age(counts, parasite_survival, stream);
            tally += Tally::of_host(burdens_[living], counts.back());
            ++living;
        }
        burdens_.resize(living);
        tally_ = tally;
    }

private:
    std::span<Burden> counts_of(std::size_t host) {
        return std::span{counts_}.subspan(host * classes_, classes_);
    }

    /// Kills and ages a host's parasites, and returns its new burden. Empty classes get a draw too,
    /// because that is cheaper than an unpredictable branch.
    static Burden thin_and_age(std::span<Burden> counts, const BinomialTable& survival,
                               Stream& stream) {
        // The oldest juveniles and the adults end in one class, so one draw serves both.
        const std::size_t adult = counts.size() - 1;
        std::uint32_t burden =
            survival.draw(stream, std::uint32_t{counts[adult]} + counts[adult - 1]);
        counts[adult] = static_cast<Burden>(burden);
        for (std::size_t age = adult - 1; age > 0; --age) {
            counts[age] = static_cast<Burden>(survival.draw(stream, counts[age - 1]));
            burden += counts[age];
        }
        counts.front() = 0;
        return static_cast<Burden>(burden);
    }

    std::size_t classes_;
    std::vector<Burden> burdens_;
    std::vector<Burden> counts_;  ///< host after host, youngest class first
    Tally tally_;
};

/// Cuts a stock of hosts into blocks, all full but the last.
inline std::vector<HostBlock> make_blocks(std::span<const Burden> burdens, int classes) {
    std::vector<HostBlock> blocks;
    for (std::size_t first = 0; first < burdens.size(); first += HostBlock::capacity) {
        const std::size_t size = std::min(HostBlock::capacity, burdens.size() - first);
        blocks.emplace_back(burdens.subspan(first, size), static_cast<std::size_t>(classes));
    }
    return blocks;
}

inline Tally total(std::span<const HostBlock> blocks) {
    Tally sum;
    for (const HostBlock& block : blocks) sum += block.tally();
    return sum;
}

}  // namespace padi::detail::seabass
