#pragma once

#include <padi/engine/partition.hpp>
#include <padi/split/detail/messenger.hpp>
#include <padi/split/detail/shared_draws.hpp>
#include <padi/storage/detail/packing.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <string>
#include <utility>
#include <vector>

namespace padi::detail {

/// Gives each rank a range of consecutive tiles, with higher ranks getting higher tiles. Tiles are
/// numbered along the rows, so a range is a band across the field, which few travellers leave.
class TileRanges final : public Partition {
public:
    static constexpr std::uint64_t no_tile = std::uint64_t{1} << 32;

    explicit TileRanges(Messenger& messenger) : messenger_{messenger} {
        processes_ = static_cast<std::int64_t>(messenger.ranks());
    }

    /// Sets the ranges from each rank's first tile. Rank 0 always starts at tile 0.
    void set(std::vector<std::uint64_t> firsts) {
        firsts_ = std::move(firsts);
        firsts_.front() = 0;
        firsts_.push_back(no_tile);
        first_ = firsts_[messenger_.rank()];
        end_ = firsts_[messenger_.rank() + 1];
    }

    std::size_t owner_of(std::uint32_t tile) const {
        return static_cast<std::size_t>(std::ranges::upper_bound(firsts_, tile) - firsts_.begin() -
                                        1);
    }

    void sum(const std::vector<std::int64_t*>& numbers) override {
        std::string own;
        for (std::int64_t* number : numbers) append_bytes(own, std::exchange(*number, 0));
        for (const std::string& bytes : messenger_.tell_all(own)) {
            ByteReader fields{bytes};
            for (std::int64_t* number : numbers) *number += fields.get<std::int64_t>();
        }
    }

    Incoming hand_over(const std::vector<Traveller>& leaving) override {
        std::vector<std::string> bytes(messenger_.ranks());
        for (const Traveller& traveller : leaving) pack(traveller, bytes);
        bytes = messenger_.exchange(std::move(bytes));
        Incoming incoming;
        for (std::size_t rank = 0; rank < bytes.size(); ++rank) {
            auto& list = rank < messenger_.rank() ? incoming.earlier : incoming.later;
            unpack(std::exchange(bytes[rank], {}),
                   [&](const Traveller& one) { list.push_back(one); });
        }
        return incoming;
    }

    bool share_landings(std::int64_t count, Stream& stream, const Draw& draw,
                        const Take& take) override {
        // Draws per batch, which bounds a message.
        constexpr std::int64_t most_for_a_rank = 1 << 20;
        if (count < 16 * processes_) return false;
        const DrawLength length =
            length_of(draw, stream,
                      static_cast<std::size_t>(std::min<std::int64_t>(part_of(count), 1 << 14)));
        if (length.likely_most + 1 >= messenger_.ranks()) return false;
        for (std::int64_t batch = 0; count > 0; count -= batch) {
            batch = std::min(count, most_for_a_rank * processes_);
            const OwnDraws own = find_own_draws(batch, stream, draw, length, messenger_);
            CountedStream words{stream, own.first_word};
            std::vector<std::string> bytes(messenger_.ranks());
            for (std::int64_t i = 0; i < own.count; ++i) pack(words.draw(draw), bytes);
            for (const std::string& landed : messenger_.exchange(std::move(bytes)))
                unpack(landed, take);

            std::uint64_t used = 0;
            for (const std::string& end :
                 messenger_.tell_all(to_bytes(own.count > 0 ? words.word() : 0)))
                used = std::max(used, ByteReader{end}.get<std::uint64_t>());
            stream = CountedStream{stream, used}.stream();
        }
        return true;
    }

private:
    /// Appends the traveller, in 12 bytes, to the message for the rank that owns its tile.
    void pack(const Traveller& traveller, std::vector<std::string>& by_rank) const {
        std::string& bytes = by_rank[owner_of(traveller.tile)];
        const auto [age, word] = Packed::store(traveller.aphid);
        append_bytes(bytes, traveller.tile);
        append_bytes(bytes, age);
        append_bytes(bytes, word);
    }

    static void unpack(const std::string& bytes, const auto& take) {
        for (ByteReader fields{bytes}; fields.left() > 0;) {
            take(Traveller{fields.get<std::uint32_t>(),
                           Packed::load({fields.get<float>(), fields.get<std::uint32_t>()})});
        }
    }

    Messenger& messenger_;
    std::vector<std::uint64_t> firsts_;  // each rank's first tile, followed by `no_tile`
};

}  // namespace padi::detail
