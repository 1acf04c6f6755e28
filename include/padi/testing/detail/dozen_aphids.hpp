#pragma once

#include <padi/runner/layout.hpp>
#include <padi/testing/detail/memory_cells.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <tuple>
#include <type_traits>
#include <vector>

namespace padi::testing::detail {

/// A dozen aphids named by letters, held in one container of each layout. Events happen to them one
/// at a time, through the same `push_back` and `sweep` that a season uses.
class DozenAphids {
public:
    static constexpr std::size_t most = 16;

    struct Picture {
        std::string_view layout;
        padi::detail::MemoryBlocks blocks;
    };

    /// Starts with three adults, four older nymphs and five younger nymphs.
    DozenAphids() {
        for_each_container([](auto& aphids) {
            if constexpr (requires { aphids.reserve(most); }) aphids.reserve(most);
        });
        for (std::uint32_t i = 0; i < 12; ++i) {
            const float nymph_age = i < 7 ? 0.5F : 0.125F;
            add({i < 3 ? 0.25F : nymph_age, 10 + i * 7 % 12 * 5,
                 i < 3 ? Stage::wingless : Stage::nymph, i == 1 ? Virus::infective : Virus::healthy,
                 0});
        }
    }

    /// A letter for each aphid, in the containers' order.
    const std::string& names() const { return names_; }

    /// Applies a "birth", "move", "death" or "ageing", and returns a sentence about what happened.
    /// Throws InvalidInput for any other word, or if the event cannot happen.
    std::string happen(std::string_view event) {
        if (names_.empty()) padi::detail::refuse("no aphid is left, so start again");
        if (event == "birth") return birth();
        if (event == "move") return move();
        if (event == "death") return death();
        if (event == "ageing") return ageing();
        padi::detail::refuse(event, " is unknown: allowed birth, move, death, ageing");
    }

    std::vector<Picture> pictures() {
        std::vector<Picture> all;
        for_each_container([&](auto& aphids) {
            all.push_back({layout_of<std::remove_cvref_t<decltype(aphids)>>().name,
                           padi::detail::MemoryAccess::blocks(aphids)});
        });
        return all;
    }

private:
    static std::vector<AphidRecord> records_in(const auto& aphids) {
        std::vector<AphidRecord> records;
        aphids.for_each([&](const AphidRecord& aphid) { records.push_back(aphid); });
        return records;
    }

    void for_each_container(const auto& change) {
        std::apply([&](auto&... aphids) { (change(aphids), ...); }, containers_);
    }

    /// Calls `update(aphid, index)` for each aphid of each container, and removes the aphid if that
    /// returns false.
    void sweep(const auto& update) {
        for_each_container([&](auto& aphids) {
            std::size_t place = 0;
            aphids.sweep([&](AphidRecord& aphid) { return update(aphid, place++); });
        });
    }

    void add(const AphidRecord& aphid) {
        for_each_container([&](auto& aphids) { aphids.push_back(aphid); });
        char name = 0;
        do {
            name = static_cast<char>('A' + born_++ % 26);
        } while (names_.find(name) != std::string::npos);
        names_ += name;
    }

    std::string name(std::size_t place) const { return names_.substr(place, 1); }

    std::string birth() {
        const std::vector<AphidRecord> aphids = records_in(std::get<0>(containers_));
        const auto parent = std::ranges::find(aphids, Stage::wingless, &AphidRecord::stage);
        if (parent == aphids.end()) padi::detail::refuse("no adult is left, so let the nymphs age");
        if (aphids.size() == most)
            padi::detail::refuse("the picture has room for ", most, " aphids, so let one die");
        add({0, parent->plant, Stage::nymph, Virus::healthy, 0});
        return padi::detail::join(name(static_cast<std::size_t>(parent - aphids.begin())),
                                  " gives birth to ", name(aphids.size()), " on plant ",
                                  parent->plant, ".");
    }

    std::string move() {
        const std::size_t mover = (4 + 5 * moves_++) % names_.size();
        std::uint32_t plant = 0;
        sweep([&](AphidRecord& aphid, std::size_t place) {
            if (place == mover) plant = aphid.plant = (aphid.plant + 1) % 100;
            return true;
        });
        return padi::detail::join(name(mover), " moves to plant ", plant, ".");
    }

    /// Kills an aphid near the front, where the old aphids are.
    std::string death() {
        const std::size_t victim = std::min<std::size_t>(1, names_.size() - 1);
        sweep([&](AphidRecord&, std::size_t place) { return place != victim; });
        std::string story = name(victim) + " dies.";
        names_.erase(victim, 1);
        return story;
    }

    std::string ageing() {
        std::string survivors;
        std::vector<bool> lives(names_.size());
        sweep([&](AphidRecord& aphid, std::size_t place) {
            aphid.age += 0.125F;
            if (aphid.age >= 1 && aphid.stage == Stage::nymph) {
                aphid.age = 0;
                aphid.stage = Stage::wingless;
            }
            lives[place] = aphid.age < 1;
            return aphid.age < 1;
        });
        for (std::size_t place = 0; place < lives.size(); ++place) {
            if (lives[place]) survivors += names_[place];
        }
        const std::size_t dead = names_.size() - survivors.size();
        names_ = survivors;
        return padi::detail::join("Every aphid grows older",
                                  dead > 0 ? padi::detail::join(", and old age takes ", dead) : "",
                                  ".");
    }

    std::tuple<LinkedList, PackedList, ArrayOfRecords, StructureOfArrays, PackedArray,
               PackedColumns, Cohorts>
        containers_;
    std::string names_;
    std::size_t born_ = 0;
    std::size_t moves_ = 0;
};

}  // namespace padi::testing::detail
