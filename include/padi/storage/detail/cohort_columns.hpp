#pragma once

#include <padi/detail/array.hpp>
#include <padi/storage/concept.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <span>
#include <utility>

namespace padi::detail {

/// An aphid's virus state and wings in Cohorts. It is an enum rather than a plain byte, because the
/// compiler must assume that a write to a plain byte may change any object.
///
///          7         6         5          4      3        0
///     on_infected  wings   infective   pending   incubation
///
/// `pending` alone means that the aphid is incubating. Together with `infective`, it means that the
/// aphid may not yet have passed the virus to its present plant.
enum class StateByte : std::uint8_t {};

struct State {
    static constexpr unsigned incubation = 0x0F;
    static constexpr unsigned pending = 0x10;
    static constexpr unsigned infective = 0x20;
    static constexpr unsigned wings = 0x40;
    static constexpr unsigned on_infected = 0x80;
    static constexpr unsigned carrier = pending | infective;

    static constexpr unsigned of(const AphidRecord& aphid) {
        return aphid.incubation | (aphid.virus != Virus::healthy ? pending : 0) |
               (aphid.virus == Virus::infective ? infective : 0) |
               (aphid.stage == winged_nymph ? wings : 0);
    }

    static constexpr Virus virus(unsigned state) {
        return static_cast<Virus>(std::min(state >> 4 & 3U, 2U));
    }

    /// The state of an aphid that has gone to another plant, with `on_infected` clear.
    static constexpr unsigned moved(unsigned state) {
        return (state & ~on_infected) | (state & infective) >> 1;
    }
};

/// Pointers into the columns of a CohortColumns. They are invalid once the columns are reallocated.
struct CohortView {
    std::uint16_t* low;  ///< the low 16 bits of each aphid's plant
    StateByte* states;
    StateByte* high;  ///< the next 8 bits of each plant; null if no plant has needed them

    std::uint32_t plant(std::size_t i) const {
        return high ? low[i] | static_cast<std::uint32_t>(high[i]) << 16 : low[i];
    }
    void set_plant(std::size_t i, std::uint32_t plant) const {
        low[i] = static_cast<std::uint16_t>(plant);
        if (high) high[i] = static_cast<StateByte>(plant >> 16 & 0xFF);
    }

    unsigned state(std::size_t i) const { return static_cast<unsigned>(states[i]); }
    void set_state(std::size_t i, unsigned state) const {
        states[i] = static_cast<StateByte>(state);
    }

    CohortView operator+(std::size_t aphids) const {
        return {low + aphids, states + aphids, high ? high + aphids : nullptr};
    }

    /// Calls `work(view)`. The work is compiled once with `high` and once without, so that its
    /// loops need not test the pointer.
    template <class Work>
    [[gnu::flatten]] auto specialised(const Work& work) const {
        return high ? work(*this) : work(CohortView{low, states, nullptr});
    }

    /// Copies `count` aphids from here to `to`. The two may overlap.
    void copy_to(CohortView to, std::size_t count) const {
        std::memmove(to.low, low, count * sizeof(*low));
        std::memmove(to.states, states, count);
        if (high) std::memmove(to.high, high, count);
    }
};

/// What Cohorts keeps for each single aphid, as two or three columns in one block of memory.
class CohortColumns {
public:
    /// The number of plants that the 16-bit column can tell apart without the third column.
    static constexpr std::uint32_t narrow_plants = 1U << 16;

    /// The columns have room for at least `spare` aphids past the last, rounded up to a multiple of
    /// `group`. So a pass may read and write whole vectors.
    static constexpr std::size_t spare = 32;
    static constexpr std::size_t group = 64;

    CohortColumns() = default;
    explicit CohortColumns(const SharedArena& arena) : bytes_{array_in<std::byte>(arena)} {}

    std::size_t size() const { return size_; }

    CohortView view() const { return view_of(const_cast<std::byte*>(bytes_.data()), room_, wide_); }

    void reserve(std::size_t count) {
        if (count > 0 && count + spare > room_) reallocate(count + spare, wide_);
    }

    /// Changes the number of aphids. New aphids are left uninitialised.
    void resize(std::size_t count) {
        if (count + spare > room_) reallocate(std::max(count + spare, room_ + room_ / 2), wide_);
        size_ = count;
    }

    /// Adds the third column, if this plant needs it.
    void allow_plant(std::uint32_t plant) {
        if (plant >= narrow_plants && !wide_) reallocate(room_, true);
    }

private:
    static CohortView view_of(std::byte* bytes, std::size_t room, bool wide) {
        auto* states = reinterpret_cast<StateByte*>(bytes + 2 * room);
        return {reinterpret_cast<std::uint16_t*>(bytes), states, wide ? states + room : nullptr};
    }

    [[gnu::noinline]] void reallocate(std::size_t room, bool wide) {
        room = (room + group - 1) / group * group;
        Array<std::byte> bytes{bytes_.get_allocator()};
        bytes.resize(room * (wide ? 4 : 3), boost::container::default_init);
        if (size_ > 0) {
            const CohortView to = view_of(bytes.data(), room, wide);
            view().copy_to(to, size_);
            if (wide && !wide_) std::fill_n(to.high, size_, StateByte{});
        }
        bytes_ = std::move(bytes);
        room_ = room;
        wide_ = wide;
    }

    Array<std::byte> bytes_;
    std::size_t size_ = 0;
    std::size_t room_ = 0;
    bool wide_ = false;
};

/// Removes aphids from one view, at rising indices, and closes the gaps without changing the order
/// of the rest. An aphid stays at its index until a later aphid is dropped, or until `finish`.
class ColumnCloser {
public:
    /// How many aphids are copied at once when only a few lie between two gaps.
    static constexpr std::size_t chunk = CohortColumns::spare;

    /// Copies the two columns that every tile has.
    struct CopyChunk {
        void operator()(CohortView from, CohortView to) const {
            std::memcpy(to.low, from.low, chunk * sizeof(*from.low));
            std::memcpy(to.states, from.states, chunk);
        }
    };

    /// Drops the `count` aphids from `first` on.
    template <class Copy = CopyChunk>
    [[gnu::always_inline]] void drop(CohortView aphids, std::size_t first, std::size_t count = 1,
                                     Copy copy = {}) {
        const std::size_t kept = first - next_;
        if (dropped_ >= chunk && kept <= 4 * chunk) [[likely]] {
            // Copying a fixed size is quicker, and the excess lands on aphids that have been read.
            std::size_t from = next_;
            do {
                const std::size_t to = from - dropped_;
                copy(aphids + from, aphids + to);
                if (aphids.high) std::memcpy(aphids.high + to, aphids.high + from, chunk);
            } while ((from += chunk) < first);
        } else if (dropped_ > 0) {
            (aphids + next_).copy_to(aphids + (next_ - dropped_), kept);
        }
        next_ = first + count;
        dropped_ += count;
    }

    /// Drops the aphids at `indices`, which are relative to `first`.
    template <class Copy = CopyChunk>
    [[gnu::always_inline]] void drop_each(CohortView aphids, std::size_t first,
                                          std::span<const std::uint32_t> indices, Copy copy = {}) {
        ColumnCloser closer = *this;  // a copy can stay in registers
        for (const std::uint32_t i : indices) closer.drop(aphids, first + i, 1, copy);
        *this = closer;
    }

    /// Closes the last gap in a view of `size` aphids, and returns how many aphids are left.
    std::size_t finish(CohortView aphids, std::size_t size) {
        drop(aphids, size, 0);
        return size - dropped_;
    }

private:
    std::size_t next_ = 0;  // the first aphid that has been neither dropped nor closed up
    std::size_t dropped_ = 0;
};

}  // namespace padi::detail
