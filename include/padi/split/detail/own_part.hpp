#pragma once

#include <padi/runner/field_part.hpp>
#include <padi/runner/layout.hpp>
#include <padi/split/detail/balance.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <string>
#include <tuple>
#include <utility>
#include <vector>

namespace padi::detail {

/// How many aphids fit in the memory of a rank's machine, and which ranks share that machine.
struct MachineRoom {
    std::int64_t aphids = 0;
    std::vector<std::size_t> ranks{};
};

/// One rank's tiles of a field. All ranks must call each member function together. Rank 0 gets the
/// results, and only rank 0's streams and callbacks are used.
class OwnPart {
public:
    OwnPart(Messenger& messenger, const Layout& layout, const Parameters& parameters,
            const AnyKernel& kernel, const Execution& execution, MachineRoom room)
        : messenger_{messenger},
          ranges_{messenger},
          simulation_{layout.start(without_first_state(parameters), kernel, execution)},
          part_{dynamic_cast<FieldPart&>(*simulation_)},
          execution_{execution},
          room_{std::move(room)} {
        part_.join(ranges_, parameters);
        landings_ = sample_landings(parameters, part_.zone_map(), &Zone::landing);
        const auto first_aphids = sample_landings(parameters, part_.zone_map(), &Zone::aphids);
        ranges_.set(ranges_for(first_aphids.empty() ? landings_ : first_aphids, messenger.ranks()));
    }

    FieldPart& part() const { return part_; }

    void start() { part_.start_zones(room_.aphids / std::ssize(room_.ranks)); }

    /// Loads a checkpoint, in place of `start`. On rank 0, `tiles` must be positioned at the
    /// checkpoint's list of tiles.
    void restore(const RunningTotals& totals, FrameReader* tiles) {
        part_.totals() = totals;
        clear_counts(part_.totals());
        Headcount headcount{0, room_.aphids};
        const auto take = [&](const std::string& tile) {
            const std::int64_t before = part_.census().aphids;
            unframed(tile, [&](FrameReader& in) { part_.get_tile(in); });
            headcount.admit(part_.census().aphids - before);
        };
        std::string division;
        if (messenger_.rank() == 0) division = deal(*tiles, totals.census.aphids, take);
        for (std::string tile; messenger_.rank() != 0 && !(tile = messenger_.receive(0)).empty();)
            take(tile);
        std::vector<std::uint64_t> firsts;
        unframed(messenger_.tell_all(division).front(), [&](FrameReader& in) { get(in, firsts); });
        if (!firsts.empty()) ranges_.set(std::move(firsts));
        ranges_.sum(counts_in(part_.totals()));
        require_census(part_.totals(), totals.census);
    }

    void step(const Rates& rates) {
        const std::int64_t immigrants =
            immigrants_on(part_.totals().day, part_.parameters(), part_.zone_map().plants());
        const auto expected = [&] {
            return with_immigrants(part_.tiles(), immigrants, landings_, ranges_);
        };
        const std::vector<TileSize> own = expected();
        std::vector<std::int64_t> works = compare_work(own, messenger_);
        if (divide_anew(own, works, ranges_, messenger_)) {
            move_tiles(part_, ranges_, messenger_);
            works = compare_work(expected(), messenger_);
        }
        share_room(works);
        part_.step(rates);
    }

    void set_parameters(const Parameters& next) {
        part_.set_parameters(next);
        landings_ = sample_landings(next, part_.zone_map(), &Zone::landing);
    }

    void put_tiles(FrameWriter* out) {
        const std::vector<TileSize> own = part_.tiles();
        std::int64_t count = std::ssize(own);
        ranges_.sum({&count});
        if (out) out->put_size(static_cast<std::size_t>(count));
        messenger_.stream_to_first(
            [&](const auto& give) {
                for (const TileSize size : own)
                    give(framed([&](FrameWriter& piece) { part_.put_tile(piece, size.tile); }));
            },
            [&](const std::string& tile) {
                unframed(tile, [&](FrameReader& in) { copy_tile(in, *out); });
            });
    }

    void for_each_aphid(const std::function<void(const Aphid&)>& visit) {
        stream_items(
            [&](const auto& put_item) {
                part_.for_each_aphid([&](const Aphid& aphid) {
                    put_item(aphid.position, aphid.age, aphid.stage, aphid.virus, aphid.incubation,
                             aphid.wings);
                });
            },
            [&](Position position, ByteReader& in) {
                visit({position, in.get<float>(), in.get<Stage>(), in.get<Virus>(), in.get<int>(),
                       in.get<bool>()});
            });
    }

    void for_each_bitten_plant(const std::function<void(const BittenPlant&)>& visit) {
        stream_items(
            [&](const auto& put_item) {
                part_.for_each_bitten_plant(
                    [&](const BittenPlant& plant) { put_item(plant.position, plant.incubation); });
            },
            [&](Position position, ByteReader& in) {
                visit({position, in.get<int>()});
            });
    }

    /// Merges the ranks' lists of plants on rank 0. Each list, and the result, is sorted by y and
    /// then by x.
    std::vector<Position> joined(const std::vector<Position>& own) {
        std::vector<Position> all;
        stream_items([&](const auto& put_item) { std::ranges::for_each(own, put_item); },
                     [&](Position position, ByteReader&) { all.push_back(position); });
        std::ranges::stable_sort(all, {}, &Position::y);  // within a row, x rises with the rank
        return all;
    }

    /// Adds the aphids to rank 0's `total`. Each rank counts only the rows that it has.
    void count_aphids(std::int64_t block, AphidCounts* total) {
        const Tiling tiling{part_.parameters().field};
        const std::vector<TileSize> own = part_.tiles();
        const std::int64_t first =
            own.empty() ? 0 : tiling.shape_of(own.front().tile).area().y0 / block;
        const std::int64_t last =
            own.empty() ? 0 : (tiling.shape_of(own.back().tile).area().y1 - 1) / block;
        const AphidCounts counts = part_.count_in_rows(block, first, last + 1);
        stream_items(
            [&](const auto& put_item) {
                for (std::int64_t row = 0; row < counts.healthy.rows(); ++row) {
                    for (std::int64_t x = 0; x < counts.healthy.columns(); ++x) {
                        if ((counts.healthy(x, row) | counts.carriers(x, row)) != 0)
                            put_item({x, first + row}, counts.healthy(x, row),
                                     counts.carriers(x, row));
                    }
                }
            },
            [&](Position cell, ByteReader& in) {
                add_to_cell(total->healthy(cell.x, cell.y), in.get<std::uint32_t>());
                add_to_cell(total->carriers(cell.x, cell.y), in.get<std::uint32_t>());
            });
    }

private:
    /// Sets this rank's limit on aphids. The ranks of a machine divide its room in proportion to
    /// their work.
    void share_room(const std::vector<std::int64_t>& works) {
        const auto claim = [&](std::size_t rank) {
            return static_cast<double>(works[rank] + negligible_work);
        };
        double claims = 0;
        for (const std::size_t rank : room_.ranks) claims += claim(rank);
        execution_.max_aphids = static_cast<std::int64_t>(static_cast<double>(room_.aphids) *
                                                          claim(messenger_.rank()) / claims);
        part_.set_execution(execution_);
    }

    /// Sends each tile of a checkpoint to its owner, and returns the ranks' first tiles as frames.
    /// If the checkpoint has no aphids, the list is empty and the present ranges are kept.
    std::string deal(FrameReader& tiles, std::int64_t aphids, const auto& take) {
        const Tiling tiling{part_.parameters().field};
        const std::uint64_t count = tiles.get_size();
        Division division{
            messenger_.ranks(),
            work_of(aphids, static_cast<std::int64_t>(std::min(count, TileRanges::no_tile)))};
        std::int64_t last = -1;
        for (std::uint64_t i = 0; i < count; ++i) {
            TileSize size{};
            const std::string tile = framed([&](FrameWriter& out) {
                std::tie(size.tile, size.aphids) = copy_tile(tiles, out);
            });
            require_next_tile(size.tile, last, tiling);
            const std::size_t owner =
                aphids > 0 ? division.deal(size) : ranges_.owner_of(size.tile);
            owner == 0 ? take(tile) : messenger_.send(owner, tile);
        }
        tiles.finish();
        for (std::size_t other = 1; other < messenger_.ranks(); ++other) messenger_.send(other, {});
        return framed([&](FrameWriter& out) {
            put(out, aphids > 0 ? division.firsts() : std::vector<std::uint64_t>{});
        });
    }

    /// Streams every rank's items to rank 0. An item is a position followed by some numbers.
    /// `list(put_item)` gives this rank's items, and `take(position, in)` reads one on rank 0.
    void stream_items(const auto& list, const auto& take) {
        constexpr std::size_t piece_bytes = 1 << 20;
        messenger_.stream_to_first(
            [&](const auto& give) {
                std::string piece;
                list([&](Position position, auto... numbers) {
                    append_bytes(piece, static_cast<std::uint32_t>(position.x));
                    append_bytes(piece, static_cast<std::uint32_t>(position.y));
                    (append_bytes(piece, numbers), ...);
                    if (piece.size() >= piece_bytes) give(std::exchange(piece, {}));
                });
                if (!piece.empty()) give(piece);
            },
            [&](const std::string& piece) {
                for (ByteReader in{piece}; in.left() > 0;)
                    take(Position{in.get<std::uint32_t>(), in.get<std::uint32_t>()}, in);
            });
    }

    Messenger& messenger_;
    TileRanges ranges_;
    std::unique_ptr<AnySimulation> simulation_;
    FieldPart& part_;  // the same object as `*simulation_`
    Execution execution_;
    MachineRoom room_;
    std::vector<std::uint32_t> landings_;  // the tiles of a sample of immigrants
};

}  // namespace padi::detail
