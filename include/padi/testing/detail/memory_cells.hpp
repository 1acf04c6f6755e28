#pragma once

#include <padi/detail/format.hpp>
#include <padi/padi.hpp>

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace padi::detail {

/// One stored value, with its address in its container.
struct MemoryCell {
    std::string_view name;  ///< such as "age"
    std::uintptr_t address;
    std::string bytes;
    std::string value;  ///< the value as text
    int aphid;          ///< the aphid's index in the layout, or -1 for a cohort's value
};

/// Cells that lie together: an array, or a list's node.
struct MemoryBlock {
    std::string_view name;
    std::vector<MemoryCell> cells{};

    template <class Value>
    void add(std::string_view cell, const Value& stored, std::string value, int aphid) {
        const auto* start = reinterpret_cast<const char*>(&stored);
        cells.push_back({cell, reinterpret_cast<std::uintptr_t>(start),
                         std::string{start, sizeof stored}, std::move(value), aphid});
    }
};

using MemoryBlocks = std::vector<MemoryBlock>;

/// Reads the values out of each layout's own memory.
struct MemoryAccess {
    template <class Format>
    static MemoryBlocks blocks(const AphidList<Format>& list) {
        MemoryBlocks nodes;
        for (auto node = list.nodes_.begin(); node != list.nodes_.end(); ++node) {
            const auto aphid = static_cast<int>(nodes.size());
            MemoryBlock& block = nodes.emplace_back(MemoryBlock{"node"});
            // A node starts with its link.
            const auto* link = reinterpret_cast<const std::uintptr_t*>(&*node.get());
            block.add("next", *link, *link == 0 ? "none" : join("address ", *link), aphid);
            add(block, *node, aphid);
        }
        return nodes;
    }

    template <class Format>
    static MemoryBlocks blocks(const AphidArray<Format>& array) {
        MemoryBlock block{"aphids"};
        for (int aphid = 0; const auto& stored : array.aphids_) add(block, stored, aphid++);
        return {block};
    }

    static MemoryBlocks blocks(const StructureOfArrays& arrays) {
        return {column("age", arrays.ages_), column("plant", arrays.plants_),
                column("stage", arrays.stages_), column("virus", arrays.viruses_),
                column("incubation", arrays.incubations_)};
    }

    static MemoryBlocks blocks(const PackedColumns& columns) {
        MemoryBlock words{"word"};
        for (int aphid = 0; const std::uint32_t& word : columns.words_)
            words.add("word", word, word_text(word), aphid++);
        return {column("age", columns.ages_), words};
    }

    static MemoryBlocks blocks(Cohorts& aphids) {
        const CohortStore& store = CohortAccess::store(aphids);
        MemoryBlock cohorts{"cohort"};
        for (const Cohort& cohort : store.cohorts) {
            cohorts.add(
                "cohort", cohort,
                join(cohort.size(), " × ", text(cohort.stage()), ", age ", text(cohort.age())), -1);
        }
        const CohortView view = store.columns.view();
        return {cohorts, column("plant", std::span{view.low, aphids.size()}),
                column("state", std::span{view.states, aphids.size()})};
    }

private:
    static std::string text(float age) { return rounded_text(static_cast<double>(age), 3); }
    static std::string text(Stage stage) {
        return std::array{"nymph", "wingless", "winged", "nymph"}.at(
            static_cast<std::size_t>(stage));
    }
    static std::string text(Virus virus) {
        return std::array{"healthy", "incubating", "infective"}.at(static_cast<std::size_t>(virus));
    }
    static std::string text(StateByte state) {
        return text(State::virus(static_cast<unsigned>(state)));
    }
    static std::string text(auto count) { return to_text(static_cast<unsigned>(count)); }

    static std::string word_text(std::uint32_t word) {
        const AphidRecord aphid = Packed::load({0, word});
        return join("plant ", aphid.plant, ", ", text(aphid.stage), ", ", text(aphid.virus));
    }

    static MemoryBlock column(std::string_view name, const auto& values) {
        MemoryBlock block{name};
        for (int aphid = 0; const auto& value : values)
            block.add(name, value, text(value), aphid++);
        return block;
    }

    static void add(MemoryBlock& block, const AphidRecord& stored, int aphid) {
        block.add("age", stored.age, text(stored.age), aphid);
        block.add("plant", stored.plant, text(stored.plant), aphid);
        block.add("stage", stored.stage, text(stored.stage), aphid);
        block.add("virus", stored.virus, text(stored.virus), aphid);
        block.add("incubation", stored.incubation, text(stored.incubation), aphid);
    }

    static void add(MemoryBlock& block, const PackedAphid& stored, int aphid) {
        block.add("age", stored.age, text(stored.age), aphid);
        block.add("word", stored.word, word_text(stored.word), aphid);
    }
};

}  // namespace padi::detail
