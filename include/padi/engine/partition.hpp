#pragma once

#include <padi/engine/tile.hpp>
#include <padi/random/stream.hpp>

#include <cstdint>
#include <functional>
#include <vector>

namespace padi::detail {

/// One process's view of how a field's tiles are divided among processes. The virtual members are
/// collective: every process must call them together. A field in a single process has no Partition.
class Partition {
public:
    using Draw = std::function<Traveller(Stream&)>;
    using Take = std::function<void(const Traveller&)>;

    /// Travellers for this process's tiles, each list in the order of the tiles that they left.
    struct Incoming {
        std::vector<Traveller> earlier;  ///< from the tiles that come before this process's own
        std::vector<Traveller> later;
    };

    Partition() = default;
    Partition(const Partition&) = delete;
    Partition& operator=(const Partition&) = delete;
    virtual ~Partition() = default;

    bool owns(std::uint32_t tile) const { return tile >= first_ && tile < end_; }

    /// Estimates this process's share of a count that is spread over the field.
    std::int64_t part_of(std::int64_t count) const { return count / processes_; }

    /// Adds up each number over the processes.
    virtual void sum(const std::vector<std::int64_t*>& numbers) = 0;

    /// Sends travellers to the owners of their tiles.
    virtual Incoming hand_over(const std::vector<Traveller>& leaving) = 0;

    /// Does the work of `land`, with each process making a share of the draws. Returns false, and
    /// does nothing, if it is quicker for every process to make all the draws.
    virtual bool share_landings(std::int64_t count, Stream& stream, const Draw& draw,
                                const Take& take) = 0;

protected:
    std::uint64_t first_ = 0;  // this process owns the tiles from `first_` up to `end_`
    std::uint64_t end_ = 0;
    std::int64_t processes_ = 1;
};

inline bool owns(const Partition* partition, std::uint32_t tile) {
    return !partition || partition->owns(tile);
}

inline std::int64_t part_of(const Partition* partition, std::int64_t count) {
    return partition ? partition->part_of(count) : count;
}

/// Draws `count` aphids from the stream, and calls `take` for each that lands on a tile of this
/// process.
template <class Draw, class Take>
void land(Partition* partition, std::int64_t count, Stream& stream, const Draw& draw,
          const Take& take) {
    if (partition && partition->share_landings(count, stream, std::cref(draw), std::cref(take)))
        return;
    for (std::int64_t landed = 0; landed < count; ++landed) {
        if (const Traveller aphid = draw(stream); owns(partition, aphid.tile)) take(aphid);
    }
}

}  // namespace padi::detail
