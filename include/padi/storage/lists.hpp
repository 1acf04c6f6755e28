#pragma once

#include <padi/storage/concept.hpp>
#include <padi/storage/detail/packing.hpp>

#include <boost/container/slist.hpp>

#include <cstddef>
#include <utility>

namespace padi {
namespace detail {

/// A singly linked list, with one heap node an aphid.
template <class Format>
class AphidList {
public:
    AphidList() = default;
    AphidList(const AphidList& other)
        : nodes_{other.nodes_}, last_{nodes_.previous(nodes_.end())} {}
    AphidList(AphidList&&) noexcept = default;
    AphidList& operator=(AphidList other) noexcept {
        nodes_.swap(other.nodes_);
        last_ = other.last_;
        return *this;
    }
    ~AphidList() = default;

    std::size_t size() const { return nodes_.size(); }

    void push_back(const AphidRecord& aphid) {
        last_ = nodes_.insert_after(nodes_.empty() ? nodes_.before_begin() : last_,
                                    Format::store(aphid));
    }

    template <class Look>
    void for_each(Look look) const {
        for (const auto& node : nodes_) look(Format::load(node));
    }

    template <class Update>
    void sweep(Update update) {
        auto before = nodes_.before_begin();
        for (auto node = nodes_.begin(); node != nodes_.end();) {
            AphidRecord aphid = Format::load(*node);
            if (update(aphid)) {
                *node = Format::store(aphid);
                before = node++;
            } else {
                node = nodes_.erase_after(before);
            }
        }
        last_ = before;
    }

private:
    friend struct MemoryAccess;

    using Nodes = boost::container::slist<typename Format::Stored>;

    Nodes nodes_;
    typename Nodes::iterator last_;  // has no meaning while the list is empty
};

}  // namespace detail

/// An `AphidStorage` that keeps a singly linked list, with a heap node for each aphid and a field
/// for each value. It is version 1 of Barnes and Hopkins (2001), and has the members that the
/// concept describes.
class LinkedList : public detail::AphidList<detail::Unpacked> {};

/// An `AphidStorage` that keeps a singly linked list of aphids, each packed into 8 bytes. It is
/// version 2 of Barnes and Hopkins (2001), and has the members that the concept describes.
class PackedList : public detail::AphidList<detail::Packed> {};

}  // namespace padi
