#pragma once

#include <padi/detail/arena.hpp>

#include <boost/container/vector.hpp>

#include <concepts>
#include <cstddef>
#include <memory>
#include <type_traits>
#include <utility>

namespace padi::detail {

using SharedArena = std::shared_ptr<Arena>;

/// Takes memory from an arena, or from the heap if it has none.
template <class T>
struct ArenaAllocator {
    using value_type = T;
    using propagate_on_container_move_assignment = std::true_type;
    using propagate_on_container_swap = std::true_type;

    ArenaAllocator() = default;
    explicit ArenaAllocator(SharedArena source) : arena{std::move(source)} {}
    template <class Other>
    ArenaAllocator(const ArenaAllocator<Other>& other) : arena{other.arena} {}

    T* allocate(std::size_t count) {
        return arena ? static_cast<T*>(arena->allocate(count * sizeof(T)))
                     : std::allocator<T>{}.allocate(count);
    }
    void deallocate(T* values, std::size_t count) noexcept {
        if (arena) {
            arena->deallocate(values, count * sizeof(T));
        } else {
            std::allocator<T>{}.deallocate(values, count);
        }
    }

    /// A copy must not keep another simulation's arena alive.
    static ArenaAllocator select_on_container_copy_construction() { return {}; }

    bool operator==(const ArenaAllocator&) const = default;

    SharedArena arena;
};

/// The array of every array layout. Unlike std::vector, it can grow without zeroing.
template <class T>
using Array = boost::container::vector<T, ArenaAllocator<T>>;

/// Makes a policy, and passes the arena as a last argument if the constructor takes one. padi's own
/// policies do, and a user's need not.
template <class Policy, class... Arguments>
Policy make_in(const SharedArena& arena, Arguments... arguments) {
    if constexpr (std::constructible_from<Policy, Arguments..., SharedArena>) {
        return Policy(arguments..., arena);
    } else {
        return Policy(arguments...);
    }
}

template <class T>
Array<T> array_in(const SharedArena& arena) {
    return Array<T>{ArenaAllocator<T>{arena}};
}

}  // namespace padi::detail
