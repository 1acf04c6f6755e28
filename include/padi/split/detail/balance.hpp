#pragma once

#include <padi/runner/field_part.hpp>
#include <padi/split/detail/tile_ranges.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <map>
#include <numeric>
#include <sstream>
#include <string>
#include <vector>

// Decides which rank gets which tiles. The choice affects speed and memory, but never a result.
namespace padi::detail {

/// Returns what `put(out)` writes, as checksummed frames.
inline std::string framed(const auto& put) {
    std::ostringstream bytes;
    bytes.exceptions(std::ios::badbit);
    FrameWriter out{bytes};
    put(out);
    out.finish();
    return bytes.str();
}

/// Calls `get(in)` with a reader over `frames`, as made by `framed`.
inline auto unframed(const std::string& frames, const auto& get) {
    std::istringstream bytes{frames};
    FrameReader in{bytes};
    return get(in);
}

inline constexpr std::int64_t negligible_work = 10'000;

/// Estimates a day's work on some tiles, in units of one aphid. An empty tile costs about as much
/// as 100 aphids.
inline std::int64_t work_of(std::int64_t aphids, std::int64_t tiles = 1) {
    return aphids + 100 * tiles;
}

/// Lands a fixed sample of aphids, with each zone's plants weighted by its member `density`, and
/// returns their tiles in rising order.
inline std::vector<std::uint32_t> sample_landings(const Parameters& parameters, const ZoneMap& map,
                                                  double Zone::*density) {
    constexpr double sample = 1 << 16;
    std::vector<double> weights;
    for (std::size_t zone = 0; zone <= parameters.zone.size(); ++zone)
        weights.push_back(zone_numbered(zone, parameters).*density *
                          static_cast<double>(map.plants_in(zone)));
    const double total = std::accumulate(weights.begin(), weights.end(), 0.0);

    const Tiling tiling{parameters.field};
    Stream stream{{}};
    std::vector<std::uint32_t> tiles;
    for (std::size_t zone = 0; zone < weights.size() && total > 0; ++zone) {
        for (auto left = std::lround(weights[zone] / total * sample); left > 0; --left) {
            const Position plant = map.is_plain()
                                       ? UniformRandom::destination({}, parameters.field, stream)
                                       : map.random_plant_in(zone, stream);
            tiles.push_back(tiling.address_of(plant).tile);
        }
    }
    std::ranges::sort(tiles);
    return tiles;
}

/// Returns each rank's first tile, such that the ranks get equal parts of the sample of `landings`.
inline std::vector<std::uint64_t> ranges_for(const std::vector<std::uint32_t>& landings,
                                             std::size_t ranks) {
    std::vector<std::uint64_t> firsts(ranks);
    for (std::size_t rank = 0; rank < ranks && !landings.empty(); ++rank) {
        // A tile that straddles the division goes to the rank whose side has more of its landings.
        const auto division =
            landings.begin() + static_cast<std::ptrdiff_t>(rank * landings.size() / ranks);
        const auto [from, to] = std::equal_range(landings.begin(), landings.end(), *division);
        firsts[rank] = std::uint64_t{*division} + (to - division < division - from);
    }
    return firsts;
}

/// Returns this rank's tile sizes with today's expected `immigrants` added. The sample of
/// `landings` predicts where they will land.
inline std::vector<TileSize> with_immigrants(const std::vector<TileSize>& tiles,
                                             std::int64_t immigrants,
                                             const std::vector<std::uint32_t>& landings,
                                             const TileRanges& ranges) {
    if (immigrants < negligible_work) return tiles;
    std::map<std::uint32_t, double> aphids;
    for (const TileSize size : tiles) aphids[size.tile] = static_cast<double>(size.aphids);
    for (const std::uint32_t tile : landings) {
        if (ranges.owns(tile))
            aphids[tile] += static_cast<double>(immigrants) / static_cast<double>(landings.size());
    }
    std::vector<TileSize> expected;
    expected.reserve(aphids.size());
    for (const auto& [tile, count] : aphids) expected.push_back({tile, std::llround(count)});
    return expected;
}

/// Assigns tiles to ranks in order, so that each rank gets about an equal part of the `total` work.
class Division {
public:
    /// `before` is the work of all tiles that precede the first tile to be passed to `deal`.
    Division(std::size_t ranks, std::int64_t total, std::int64_t before = 0)
        : firsts_(ranks, TileRanges::no_tile), total_{static_cast<double>(total)}, dealt_{before} {}

    /// Returns the next tile's owner.
    std::size_t deal(TileSize size) {
        const std::int64_t work = work_of(size.aphids);
        const double middle = static_cast<double>(2 * dealt_ + work) / 2;
        const auto ranks = static_cast<double>(firsts_.size());
        const auto owner = static_cast<std::size_t>(std::min(middle / total_ * ranks, ranks - 1));
        for (; next_ <= owner; ++next_) firsts_[next_] = size.tile;
        dealt_ += work;
        return owner;
    }

    /// For each rank, the first tile that `deal` gave to that rank or a later one, or else
    /// `no_tile`.
    const std::vector<std::uint64_t>& firsts() const { return firsts_; }

private:
    std::vector<std::uint64_t> firsts_;
    double total_;
    std::int64_t dealt_;
    std::size_t next_ = 0;  // the first rank that has no first tile yet
};

/// Sends away the tiles that other ranks now own, and receives the tiles that this rank now owns.
inline void move_tiles(FieldPart& part, const TileRanges& ranges, Messenger& messenger) {
    const RunningTotals totals = part.totals();
    for (const TileSize size : part.tiles()) {
        if (ranges.owns(size.tile)) continue;
        messenger.send(ranges.owner_of(size.tile),
                       framed([&](FrameWriter& out) { part.put_tile(out, size.tile); }));
        part.drop_tile(size.tile);
    }
    for (std::size_t other = 0; other < messenger.ranks(); ++other) {
        if (other != messenger.rank()) messenger.send(other, {});
    }
    for (std::size_t other = 0; other < messenger.ranks();) {
        const std::string tile = other == messenger.rank() ? "" : messenger.receive(other);
        tile.empty() ? void(++other) : unframed(tile, [&](FrameReader& in) { part.get_tile(in); });
    }
    part.totals() = totals;
}

/// Tells all ranks the work of this rank's `own` tiles, and returns the work of every rank.
inline std::vector<std::int64_t> compare_work(const std::vector<TileSize>& own,
                                              Messenger& messenger) {
    std::int64_t work = 0;
    for (const TileSize size : own) work += work_of(size.aphids);
    std::vector<std::int64_t> works;
    for (const std::string& bytes : messenger.tell_all(to_bytes(work)))
        works.push_back(ByteReader{bytes}.get<std::int64_t>());
    return works;
}

/// Divides the tiles again, and returns true, if some rank's work exceeds the mean by over a tenth
/// and by more than `negligible_work`.
inline bool divide_anew(const std::vector<TileSize>& own, std::vector<std::int64_t> works,
                        TileRanges& ranges, Messenger& messenger) {
    const std::int64_t total = std::accumulate(works.begin(), works.end(), std::int64_t{0});
    const std::int64_t mean = ranges.part_of(total);
    if (std::ranges::max(works) <= mean + std::max(mean / 10, negligible_work)) return false;

    works.resize(messenger.rank());
    Division division{messenger.ranks(), total,
                      std::accumulate(works.begin(), works.end(), std::int64_t{0})};
    for (const TileSize size : own) division.deal(size);
    std::vector<std::uint64_t> firsts = division.firsts();
    for (const std::string& bytes :
         messenger.tell_all(framed([&](FrameWriter& out) { put(out, firsts); }))) {
        std::vector<std::uint64_t> theirs;
        unframed(bytes, [&](FrameReader& in) { get(in, theirs); });
        std::ranges::transform(firsts, theirs, firsts.begin(), std::ranges::min);
    }
    ranges.set(std::move(firsts));
    return true;
}

}  // namespace padi::detail
