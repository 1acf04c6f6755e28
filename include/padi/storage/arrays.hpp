#pragma once

#include <padi/detail/array.hpp>
#include <padi/storage/concept.hpp>
#include <padi/storage/detail/packing.hpp>

#include <cstddef>

namespace padi {
namespace detail {

/// One array of whole aphids. Survivors close up over the dead, so the order holds.
template <class Format>
class AphidArray {
public:
    AphidArray() = default;
    explicit AphidArray(const SharedArena& arena) : aphids_{array_in<Stored>(arena)} {}

    std::size_t size() const { return aphids_.size(); }
    void reserve(std::size_t count) { aphids_.reserve(count); }
    void push_back(const AphidRecord& aphid) { aphids_.push_back(Format::store(aphid)); }

    template <class Look>
    void for_each(Look look) const {
        for (const Stored& stored : aphids_) look(Format::load(stored));
    }

    template <class Update>
    void sweep(Update update) {
        auto kept = aphids_.begin();
        for (const Stored& stored : aphids_) {
            AphidRecord aphid = Format::load(stored);
            if (update(aphid)) *kept++ = Format::store(aphid);
        }
        aphids_.erase(kept, aphids_.end());
    }

private:
    friend struct MemoryAccess;

    using Stored = typename Format::Stored;

    Array<Stored> aphids_;
};

}  // namespace detail

/// An `AphidStorage` that keeps one array of 12-byte records, with a field for each value. It is
/// version 3 of Barnes and Hopkins (2001). It has the members that the concept describes, and
/// `reserve(count)`.
class ArrayOfRecords : public detail::AphidArray<detail::Unpacked> {
public:
    /// \cond
    using AphidArray::AphidArray;
    /// \endcond
};

/// An `AphidStorage` that keeps one array of aphids, each packed into 8 bytes. It is the last
/// version of Hopkins and Morse (1996). It has the members that the concept describes, and
/// `reserve(count)`.
class PackedArray : public detail::AphidArray<detail::Packed> {
public:
    /// \cond
    using AphidArray::AphidArray;
    /// \endcond
};

}  // namespace padi
