#pragma once

#include <atomic>
#include <stdexcept>
#include <utility>

namespace padi::detail {

/// Turns two misuses of a simulation into errors: changing it from inside a callback, and using it
/// after it was moved from or after an exception interrupted a change.
class Guard {
public:
    Guard() = default;
    Guard(const Guard& other) noexcept : broken_{other.broken_} {}
    Guard(Guard&& other) noexcept : broken_{std::exchange(other.broken_, true)} {}
    Guard& operator=(const Guard&) = delete;
    Guard& operator=(Guard&&) = delete;
    ~Guard() = default;

    void may_read() const {
        if (broken_) {
            throw std::logic_error{
                "the simulation cannot be used: it was moved from, or a change failed part-way"};
        }
    }

    void may_change() const {
        may_read();
        refuse_inside_visit();
    }

    /// Takes on the state of `other` when a simulation is assigned to, so assignment can repair a
    /// broken simulation.
    void become(const Guard& other) {
        refuse_inside_visit();
        broken_ = other.broken_;
    }

    /// Runs work that calls the user's callback.
    template <class Work>
    void visit(const Work& work) const {
        may_read();
        struct Visit {
            std::atomic<int>& visits;
            ~Visit() { --visits; }
        };
        ++visits_;
        const Visit ends{visits_};
        work();
    }

    /// Runs work that would leave the state half changed if it threw. In that case the simulation
    /// stays marked as broken.
    template <class Work>
    void all_or_broken(const Work& work) {
        broken_ = true;
        work();
        broken_ = false;
    }

private:
    void refuse_inside_visit() const {
        if (visits_ > 0) throw std::logic_error{"a callback must not change the simulation"};
    }

    bool broken_ = false;
    mutable std::atomic<int> visits_ = 0;
};

}  // namespace padi::detail
