#pragma once

#include <padi/detail/array.hpp>
#include <padi/engine/tile.hpp>

#include <cstddef>
#include <cstdint>
#include <map>
#include <memory>
#include <unordered_map>
#include <utility>
#include <vector>

namespace padi::detail {

/// The tiles that an aphid or the virus has reached. The other tiles do not exist, and cost
/// nothing.
template <class Storage, class Plants>
class Tiles {
public:
    using Tile = detail::Tile<Storage, Plants>;

    explicit Tiles(const Parameters& parameters)
        : tiling_{parameters.field},
          zone_map_{std::make_shared<ZoneMap>(parameters)},
          zones_{parameters.zone.size() + 1} {}

    /// The copy has its own arena, so that ending either simulation frees its memory.
    Tiles(const Tiles& other)
        : tiling_{other.tiling_},
          zone_map_{other.zone_map_},
          zones_{other.zones_},
          room_per_plant_{other.room_per_plant_} {
        for (const auto& [index, tile] : other.tiles_) (*this)[index] = tile;
    }
    Tiles(Tiles&&) noexcept = default;
    Tiles& operator=(const Tiles& other) {
        *this = Tiles{other};
        return *this;
    }
    Tiles& operator=(Tiles&&) noexcept = default;
    ~Tiles() = default;

    const Tiling& tiling() const { return tiling_; }
    const ZoneMap& zone_map() const { return *zone_map_; }

    const SharedArena& arena() const { return arena_; }

    /// Makes the tile if it is not there yet.
    Tile& operator[](std::uint32_t index) {
        return index < first_tiles_.size() && first_tiles_[index] ? *first_tiles_[index]
                                                                  : find_or_make(index);
    }

    const Tile* find(std::uint32_t index) const {
        const auto known = lookup_.find(index);
        return known == lookup_.end() ? nullptr : known->second;
    }

    void erase(std::uint32_t index) {
        if (index < first_tiles_.size()) first_tiles_[index] = nullptr;
        lookup_.erase(index);
        tiles_.erase(index);
        order_.clear();
    }

    /// The tiles by rising index. The next call may invalidate the list.
    const std::vector<Tile*>& in_order() {
        if (order_.size() != tiles_.size()) order_ = list<Tile*>(tiles_);
        return order_;
    }
    std::vector<const Tile*> in_order() const { return list<const Tile*>(tiles_); }

    /// Reserves room for `per_plant` aphids on each plant, in existing tiles and in those made
    /// later.
    void reserve(double per_plant) {
        for (auto& [index, tile] : tiles_) make_room(tile, per_plant);
        room_per_plant_ = per_plant;  // set last, so that new tiles do not repeat a failed request
    }

private:
    static constexpr std::uint32_t most_first_tiles = 1U << 16;

    [[gnu::noinline]] Tile& find_or_make(std::uint32_t index) {
        if (const auto known = lookup_.find(index); known != lookup_.end()) return *known->second;
        Tile& tile = tiles_.try_emplace(index, tiling_.shape_of(index), make_in<Storage>(arena_))
                         .first->second;
        tile.zones = {*zone_map_, tile.shape};
        tile.zone_changes.resize(zones_);
        lookup_.emplace(index, &tile);
        if (index < most_first_tiles) {
            if (index >= first_tiles_.size()) first_tiles_.resize(index + 1);
            first_tiles_[index] = &tile;
        }
        make_room(tile, room_per_plant_);
        return tile;
    }

    template <class Pointer, class Map>
    static std::vector<Pointer> list(Map& tiles) {
        std::vector<Pointer> all;
        all.reserve(tiles.size());
        for (auto& [index, tile] : tiles) all.push_back(&tile);
        return all;
    }

    static void make_room([[maybe_unused]] Tile& tile, [[maybe_unused]] double per_plant) {
        if constexpr (requires { tile.aphids.reserve(std::size_t{}); }) {
            tile.aphids.reserve(
                static_cast<std::size_t>(per_plant * (tile.shape.plants() - tile.zones.missing())));
        }
    }

    Tiling tiling_;
    std::shared_ptr<const ZoneMap> zone_map_;
    std::size_t zones_;  // the number of zones, counting zone 0 for the plants in none
    double room_per_plant_ = 0;
    SharedArena arena_ = std::make_shared<Arena>();
    std::map<std::uint32_t, Tile> tiles_;
    std::unordered_map<std::uint32_t, Tile*> lookup_;  // finds any tile in constant time
    std::vector<Tile*> first_tiles_;  // finds tiles of small index without hashing; null if absent
    std::vector<Tile*> order_;        // all tiles, as of the last call of `in_order`
};

}  // namespace padi::detail
