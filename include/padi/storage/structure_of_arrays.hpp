#pragma once

#include <padi/detail/array.hpp>
#include <padi/storage/concept.hpp>

#include <cstddef>
#include <cstdint>

namespace padi {

/// An `AphidStorage` that keeps a separate array for each value, in 11 bytes for an aphid. It is
/// version 4 of Barnes and Hopkins (2001).
class StructureOfArrays {
public:
    /// Makes a layout without aphids.
    StructureOfArrays() = default;

    /// \cond
    explicit StructureOfArrays(const detail::SharedArena& arena)
        : ages_{detail::array_in<float>(arena)},
          plants_{detail::array_in<std::uint32_t>(arena)},
          stages_{detail::array_in<Stage>(arena)},
          viruses_{detail::array_in<Virus>(arena)},
          incubations_{detail::array_in<Days>(arena)} {}
    /// \endcond

    /// Returns the number of aphids.
    std::size_t size() const { return ages_.size(); }

    /// Makes room for `count` aphids in all. The aphids are kept, even if it throws.
    void reserve(std::size_t count) {
        for_each_array([&](auto& array) { array.reserve(count); });
    }

    /// Adds an aphid at the end, in amortised constant time.
    void push_back(const AphidRecord& aphid) {
        ages_.push_back(aphid.age);
        plants_.push_back(aphid.plant);
        stages_.push_back(aphid.stage);
        viruses_.push_back(aphid.virus);
        incubations_.push_back(Days{aphid.incubation});
    }

    /// Calls `look(const AphidRecord&)` for each aphid, in order. The reference is valid for that
    /// call only.
    template <class Look>
    void for_each(Look look) const {
        for (std::size_t i = 0; i < size(); ++i) look(load(i));
    }

    /// Calls `update(AphidRecord&)` for each aphid, in order. Keeps the changed aphid if that
    /// returns true, and removes it otherwise. If `update` throws, the layout may only be
    /// destroyed.
    template <class Update>
    void sweep(Update update) {
        std::size_t kept = 0;
        for (std::size_t i = 0, count = size(); i < count; ++i) {
            AphidRecord aphid = load(i);
            if (update(aphid)) store(kept++, aphid);
        }
        for_each_array([&](auto& array) { array.resize(kept); });
    }

private:
    friend struct detail::MemoryAccess;

    /// Not a plain byte, since the compiler must assume that writing one may change anything.
    enum class Days : std::uint8_t {};

    AphidRecord load(std::size_t i) const {
        return {ages_[i], plants_[i], stages_[i], viruses_[i],
                static_cast<std::uint8_t>(incubations_[i])};
    }

    void store(std::size_t i, const AphidRecord& aphid) {
        ages_[i] = aphid.age;
        plants_[i] = aphid.plant;
        stages_[i] = aphid.stage;
        viruses_[i] = aphid.virus;
        incubations_[i] = Days{aphid.incubation};
    }

    template <class Change>
    void for_each_array(Change change) {
        change(ages_);
        change(plants_);
        change(stages_);
        change(viruses_);
        change(incubations_);
    }

    detail::Array<float> ages_;
    detail::Array<std::uint32_t> plants_;
    detail::Array<Stage> stages_;
    detail::Array<Virus> viruses_;
    detail::Array<Days> incubations_;
};

}  // namespace padi
