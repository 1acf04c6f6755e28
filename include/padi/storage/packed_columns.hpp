#pragma once

#include <padi/detail/array.hpp>
#include <padi/storage/concept.hpp>
#include <padi/storage/detail/packing.hpp>

#include <cstddef>
#include <cstdint>

namespace padi {
namespace detail {
struct ColumnAccess;
}

/// The default `AphidStorage`. It keeps an aphid in 8 bytes, in one array of ages and one of packed
/// words. It has vector kernels, and its size and speed do not depend on how the aphids' ages are
/// ordered.
class PackedColumns {
public:
    /// Makes a layout without aphids.
    PackedColumns() = default;

    /// \cond
    explicit PackedColumns(const detail::SharedArena& arena)
        : ages_{detail::array_in<float>(arena)}, words_{detail::array_in<std::uint32_t>(arena)} {}
    /// \endcond

    /// Returns the number of aphids.
    std::size_t size() const { return ages_.size(); }

    /// Makes room for `count` aphids in all. The aphids are kept, even if it throws.
    void reserve(std::size_t count) {
        ages_.reserve(count);
        words_.reserve(count);
    }

    /// Adds an aphid at the end, in amortised constant time.
    void push_back(const AphidRecord& aphid) {
        ages_.push_back(aphid.age);
        words_.push_back(detail::Packed::store(aphid).word);
    }

    /// Calls `look(const AphidRecord&)` for each aphid, in order. The reference is valid for that
    /// call only.
    template <class Look>
    void for_each(Look look) const {
        const float* ages = ages_.data();
        const std::uint32_t* words = words_.data();
        for (std::size_t i = 0, count = size(); i < count; ++i) {
            look(detail::Packed::load({ages[i], words[i]}));
        }
    }

    /// Calls `update(AphidRecord&)` for each aphid, in order. Keeps the changed aphid if that
    /// returns true, and removes it otherwise. If `update` throws, the layout may only be
    /// destroyed.
    template <class Update>
    void sweep(Update update) {
        std::size_t kept = 0;
        for (std::size_t i = 0, count = size(); i < count; ++i) {
            AphidRecord aphid = load(i);
            if (!update(aphid)) continue;
            ages_[kept] = aphid.age;
            words_[kept++] = detail::Packed::store(aphid).word;
        }
        resize(kept);
    }

private:
    friend struct detail::ColumnAccess;
    friend struct detail::MemoryAccess;

    AphidRecord load(std::size_t i) const { return detail::Packed::load({ages_[i], words_[i]}); }

    /// Leaves new aphids unset.
    void resize(std::size_t count) {
        ages_.resize(count, boost::container::default_init);
        words_.resize(count, boost::container::default_init);
    }

    detail::Array<float> ages_;
    detail::Array<std::uint32_t> words_;
};

}  // namespace padi
