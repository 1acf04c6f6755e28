#pragma once

#include <padi/experiment/detail/assignment.hpp>
#include <padi/experiment/detail/batch.hpp>
#include <padi/experiment/detail/messages.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <map>
#include <optional>
#include <utility>
#include <vector>

namespace padi::experiment::detail {

/// Decides which runs start where: in order, whenever a rank has a free core and its machine has
/// the memory. It knows nothing of threads, messages or clocks.
class Scheduler {
public:
    /// `needs` has the bytes that one run of each set needs, and `taken` marks the runs that are
    /// already done. Throws InvalidInput if a remaining run would fit on no machine.
    Scheduler(const Batch& batch, std::vector<std::uint64_t> needs,
              std::vector<Capacity> capacities, std::vector<bool> taken)
        : replicates_{batch.replicates},
          needs_{std::move(needs)},
          ranks_{std::move(capacities)},
          taken_{std::move(taken)},
          waiting_{static_cast<std::size_t>(std::count(taken_.begin(), taken_.end(), false))} {
        for (const Capacity& capacity : ranks_) {
            all_cores_ += static_cast<std::size_t>(capacity.cores);
            auto& memory =
                free_memory_.try_emplace(capacity.machine, capacity.memory).first->second;
            memory = std::min(memory, capacity.memory);
        }
        std::uint64_t largest = 0;
        for (const auto& [machine, memory] : free_memory_) largest = std::max(largest, memory);
        for (std::size_t index = 0; index < taken_.size(); ++index) {
            if (taken_[index] || need(index) <= largest) continue;
            throw InvalidInput{join(batch.name(index), " needs about ", need(index),
                                    " bytes of memory, and ", largest, " are allowed")};
        }
    }

    /// All the assignments that can start now, for runs below `limit`.
    std::vector<Assignment> assign(std::size_t limit) {
        std::vector<Assignment> assignments;
        while (const auto assignment = next_assignment(limit)) assignments.push_back(*assignment);
        // Cores that are still free have no run to start, or no memory for one. They become extra
        // threads for the new assignments on their rank.
        for (bool gave = true; std::exchange(gave, false);) {
            for (Assignment& assignment : assignments) {
                if (capacity_of(assignment).cores == 0) continue;
                --capacity_of(assignment).cores;
                ++assignment.threads;
                gave = true;
            }
        }
        open_assignments_ += assignments.size();
        return assignments;
    }

    /// Takes back an assignment's cores, its memory and the runs that it did not reach.
    void release(const Outcome& outcome) {
        const Assignment& assignment = outcome.assignment;
        --open_assignments_;
        capacity_of(assignment).cores += assignment.threads;
        free_memory_[capacity_of(assignment).machine] += assignment.memory;
        const std::size_t finished = outcome.tables.size();
        for (std::size_t index = assignment.first + finished;
             index < assignment.first + assignment.count; ++index) {
            taken_[index] = false;
            ++waiting_;
            next_ = std::min(next_, index);
        }
        length_ =
            std::clamp<std::size_t>(outcome.full ? finished : 2 * length_, 1, longest_assignment);
    }

    bool idle() const { return open_assignments_ == 0; }

private:
    static constexpr std::size_t longest_assignment = 1024;

    std::uint64_t need(std::size_t index) const { return needs_[index / replicates_]; }
    Capacity& capacity_of(const Assignment& assignment) {
        return ranks_[static_cast<std::size_t>(assignment.rank)];
    }

    /// Of the ranks that have room for `bytes`, the one with most free cores.
    std::optional<std::int32_t> roomiest(std::uint64_t bytes) const {
        std::optional<std::int32_t> best;
        std::int32_t most = 0;
        for (std::size_t rank = 0; rank < ranks_.size(); ++rank) {
            const Capacity& capacity = ranks_[rank];
            if (capacity.cores <= most || free_memory_.at(capacity.machine) < bytes) continue;
            most = capacity.cores;
            best = static_cast<std::int32_t>(rank);
        }
        return best;
    }

    std::optional<Assignment> next_assignment(std::size_t limit) {
        while (next_ < limit && taken_[next_]) ++next_;
        if (next_ >= limit) return std::nullopt;
        const auto rank = roomiest(need(next_));
        if (!rank) return std::nullopt;

        Assignment assignment{.rank = *rank, .first = next_};
        std::uint64_t& memory = free_memory_[capacity_of(assignment).machine];
        // Assignments shrink towards the end, so that all cores finish together.
        const std::size_t length = std::clamp<std::size_t>(waiting_ / (2 * all_cores_), 1, length_);
        while (assignment.count < length && next_ < limit && !taken_[next_] &&
               need(next_) <= memory) {
            assignment.memory = std::max(assignment.memory, need(next_));
            taken_[next_++] = true;
            ++assignment.count;
        }
        waiting_ -= assignment.count;
        memory -= assignment.memory;
        --capacity_of(assignment).cores;
        return assignment;
    }

    std::size_t replicates_;
    std::vector<std::uint64_t> needs_;
    std::vector<Capacity> ranks_;                        // here `cores` counts only the free cores
    std::map<std::int32_t, std::uint64_t> free_memory_;  // by machine
    std::vector<bool> taken_;
    std::size_t waiting_;
    std::size_t all_cores_ = 0;
    std::size_t next_ = 0;    // every run before this index is taken
    std::size_t length_ = 1;  // about as many runs as fill a worker's time slice
    std::size_t open_assignments_ = 0;
};

}  // namespace padi::experiment::detail
