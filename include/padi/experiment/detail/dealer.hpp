#pragma once

#include <padi/experiment/detail/batch.hpp>
#include <padi/experiment/detail/meeting.hpp>
#include <padi/experiment/detail/order.hpp>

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
class Dealer {
public:
    /// `needs` has a run's bytes for each set, and `taken` marks the runs that are done already.
    /// Throws InvalidInput if one of the others would fit on no machine.
    Dealer(const Batch& batch, std::vector<std::uint64_t> needs, std::vector<Offer> offers,
           std::vector<bool> taken)
        : replicates_{batch.replicates},
          needs_{std::move(needs)},
          ranks_{std::move(offers)},
          taken_{std::move(taken)},
          waiting_{static_cast<std::size_t>(std::count(taken_.begin(), taken_.end(), false))} {
        for (const Offer& offer : ranks_) {
            all_cores_ += static_cast<std::size_t>(offer.cores);
            auto& memory = free_memory_.try_emplace(offer.machine, offer.memory).first->second;
            memory = std::min(memory, offer.memory);
        }
        std::uint64_t largest = 0;
        for (const auto& [machine, memory] : free_memory_) largest = std::max(largest, memory);
        for (std::size_t index = 0; index < taken_.size(); ++index) {
            if (taken_[index] || need(index) <= largest) continue;
            throw InvalidInput{join(batch.name(index), " needs about ", need(index),
                                    " bytes of memory, and ", largest, " are allowed")};
        }
    }

    /// All the orders that can start now, for runs below `limit`.
    std::vector<Order> deal(std::size_t limit) {
        std::vector<Order> orders;
        while (const auto order = next_order(limit)) orders.push_back(*order);
        // Cores that are still free lack a run or the memory for one, so they work inside these.
        for (bool gave = true; std::exchange(gave, false);) {
            for (Order& order : orders) {
                if (offer_of(order).cores == 0) continue;
                --offer_of(order).cores;
                ++order.threads;
                gave = true;
            }
        }
        open_orders_ += orders.size();
        return orders;
    }

    /// Takes back an order's cores, its memory and the runs that it did not reach.
    void settle(const Report& report) {
        const Order& order = report.order;
        --open_orders_;
        offer_of(order).cores += order.threads;
        free_memory_[offer_of(order).machine] += order.memory;
        const std::size_t finished = report.tables.size();
        for (std::size_t index = order.first + finished; index < order.first + order.count;
             ++index) {
            taken_[index] = false;
            ++waiting_;
            next_ = std::min(next_, index);
        }
        length_ = std::clamp<std::size_t>(report.full ? finished : 2 * length_, 1, longest_order);
    }

    bool idle() const { return open_orders_ == 0; }

private:
    static constexpr std::size_t longest_order = 1024;

    std::uint64_t need(std::size_t index) const { return needs_[index / replicates_]; }
    Offer& offer_of(const Order& order) { return ranks_[static_cast<std::size_t>(order.rank)]; }

    /// Of the ranks that have room for `bytes`, the one with most free cores.
    std::optional<std::int32_t> roomiest(std::uint64_t bytes) const {
        std::optional<std::int32_t> best;
        std::int32_t most = 0;
        for (std::size_t rank = 0; rank < ranks_.size(); ++rank) {
            const Offer& offer = ranks_[rank];
            if (offer.cores <= most || free_memory_.at(offer.machine) < bytes) continue;
            most = offer.cores;
            best = static_cast<std::int32_t>(rank);
        }
        return best;
    }

    std::optional<Order> next_order(std::size_t limit) {
        while (next_ < limit && taken_[next_]) ++next_;
        if (next_ >= limit) return std::nullopt;
        const auto rank = roomiest(need(next_));
        if (!rank) return std::nullopt;

        Order order{.rank = *rank, .first = next_};
        std::uint64_t& memory = free_memory_[offer_of(order).machine];
        // Orders shrink towards the end, so that all cores finish together.
        const std::size_t length = std::clamp<std::size_t>(waiting_ / (2 * all_cores_), 1, length_);
        while (order.count < length && next_ < limit && !taken_[next_] && need(next_) <= memory) {
            order.memory = std::max(order.memory, need(next_));
            taken_[next_++] = true;
            ++order.count;
        }
        waiting_ -= order.count;
        memory -= order.memory;
        --offer_of(order).cores;
        return order;
    }

    std::size_t replicates_;
    std::vector<std::uint64_t> needs_;
    std::vector<Offer> ranks_;                           // whose `cores` are the free ones
    std::map<std::int32_t, std::uint64_t> free_memory_;  // by machine
    std::vector<bool> taken_;
    std::size_t waiting_;
    std::size_t all_cores_ = 0;
    std::size_t next_ = 0;    // every run before it is taken
    std::size_t length_ = 1;  // about as many runs as fill a crew's time slice
    std::size_t open_orders_ = 0;
};

}  // namespace padi::experiment::detail
