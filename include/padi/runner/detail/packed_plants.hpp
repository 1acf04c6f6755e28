#pragma once

#include <padi/detail/bytes.hpp>
#include <padi/field.hpp>
#include <padi/io/detail/checkpoint/frames.hpp>

#include <cstdint>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace padi::scenarios {

/// Positions in order of y and x, as the gaps between them, at about two bytes each.
inline std::string pack_plants(const std::vector<Position>& plants, const Field& field) {
    std::string packed;
    std::int64_t last = 0;
    for (const Position plant : plants) {
        const std::int64_t number = plant.y * field.width + plant.x;
        detail::append_varint(packed,
                              static_cast<std::uint64_t>(number - std::exchange(last, number)));
    }
    return packed;
}

inline std::vector<Position> unpack_plants(std::string_view packed, const Field& field) {
    std::vector<Position> plants;
    std::int64_t number = 0;
    int shift = 0;
    for (const char byte : packed) {
        number += std::int64_t{byte & 0x7F} << shift;
        shift = (byte & 0x80) != 0 ? shift + 7 : 0;
        if (shift > 35 || number >= field.plants()) detail::damaged("a plant is outside the field");
        if (shift == 0) plants.push_back({number % field.width, number / field.width});
    }
    return plants;
}

}  // namespace padi::scenarios
