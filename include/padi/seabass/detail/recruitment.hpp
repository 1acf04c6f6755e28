#pragma once

#include <padi/detail/parallel.hpp>
#include <padi/random/binomial.hpp>
#include <padi/random/stream.hpp>
#include <padi/seabass/detail/host_block.hpp>
#include <padi/seabass/detail/rules.hpp>

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

namespace padi::detail::seabass {

/// What a stream is for. The numbers are part of what a seed gives.
enum class Purpose : std::uint8_t {
    water = first_seabass_purpose,
    among_blocks,
    within_block,
    survival
};

/// `step` holds the seed, the replicate and the step's number.
inline Stream stream_for(StreamKey step, Purpose purpose, std::size_t block = 0) {
    step.place = static_cast<std::uint32_t>(block);
    step.purpose = static_cast<std::uint8_t>(purpose);
    return Stream{step};
}

/// A multinomial draw as a chain of conditional binomials: each group of hosts in turn takes its
/// share of the larvae that are left. The waiting hosts are tallied in whole numbers, so nothing
/// drifts: the last group's chance is exactly 1, and every larva is handed out.
class LarvaePool {
public:
    LarvaePool(std::int64_t larvae, const Tally& waiting, Attraction attraction)
        : larvae_{larvae}, waiting_{waiting}, attraction_{attraction} {}

    std::int64_t take(const Tally& group, Stream& stream) {
        if (larvae_ == 0 || group.hosts == 0) return 0;
        const std::int64_t share = binomial(stream, larvae_, pull(group) / pull(waiting_));
        larvae_ -= share;
        waiting_.hosts -= group.hosts;
        waiting_.squared_burdens -= group.squared_burdens;
        return share;
    }

private:
    double pull(const Tally& group) const {
        return attraction_.of(static_cast<double>(group.hosts),
                              static_cast<double>(group.squared_burdens));
    }

    std::int64_t larvae_;
    Tally waiting_;
    Attraction attraction_;
};

/// Shares `larvae` among the blocks and then, on threads, within each. Calls `settle(block, gains)`
/// once for each block, with its hosts' gains; that call may change the block.
template <class Settle>
void recruit(std::span<const HostBlock> blocks, std::int64_t larvae, Attraction attraction,
             const StreamKey& step, int threads, const Settle& settle) {
    LarvaePool farm{larvae, total(blocks), attraction};
    Stream among = stream_for(step, Purpose::among_blocks);
    std::vector<std::int64_t> shares;
    shares.reserve(blocks.size());
    for (const HostBlock& block : blocks) shares.push_back(farm.take(block.tally(), among));

    parallel_for(blocks.size(), threads, [&](std::size_t block, std::size_t) {
        LarvaePool pool{shares[block], blocks[block].tally(), attraction};
        Stream within = stream_for(step, Purpose::within_block, block);
        const std::span<const Burden> burdens = blocks[block].burdens();
        std::array<std::int64_t, HostBlock::capacity> gains{};
        for (std::size_t host = 0; host < burdens.size(); ++host) {
            gains[host] = pool.take(Tally::of_host(burdens[host], 0), within);
        }
        settle(block, std::span<const std::int64_t>{gains.data(), burdens.size()});
    });
}

}  // namespace padi::detail::seabass
