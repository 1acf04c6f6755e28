#pragma once

#include <padi/runner/runner.hpp>
#include <padi/split/detail/own_part.hpp>

#include <atomic>
#include <cstdint>
#include <exception>
#include <functional>
#include <map>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace padi::detail {

/// What rank 0 can ask all ranks to do with a field.
enum class Task : std::uint8_t {
    nothing,
    leave,
    start,
    restore,
    drop,
    step,
    set_parameters,
    reserve,
    put_tiles,
    for_each_aphid,
    for_each_bitten_plant,
    newly_infected,
    newly_bitten,
    count_aphids,
};

/// The inputs and outputs of a task on rank 0. On the other ranks all members are empty.
struct TaskEnds {
    const Layout* layout = nullptr;
    FrameReader* saved_tiles = nullptr;
    FrameWriter* out = nullptr;
    std::function<void(const Aphid&)> aphid{};
    std::function<void(const BittenPlant&)> plant{};
    std::vector<Position>* plants = nullptr;
    AphidCounts* counts = nullptr;
};

/// Calls `visit` with each setting that makes a kernel.
inline void for_each_of_kernel(auto& settings, const auto& visit) {
    const auto member = [&](const Key&, auto& value) { visit(value); };
    visit(settings.kernel);
    visit(settings.scale);
    visit(settings.row_bearing);
    for_each_key(settings.weights, member);
    for_each_key(settings.wind, member);
}

inline void for_each_rate(auto& rates, const auto& visit) {
    for (auto* rate :
         {&rates.nymph_development, &rates.adult_ageing, &rates.fecundity, &rates.survival})
        visit(*rate);
    visit(rates.temperature);
}

/// Makes all ranks do the same tasks, each on its own part of a field. Rank 0 chooses the tasks.
class Tasks {
public:
    /// `options` and `stop` belong to this rank. After each task, a `stop` that is set on any rank
    /// also sets rank 0's.
    Tasks(experiment::Cluster& cluster, RunOptions options, std::atomic<bool>* stop)
        : messenger_{cluster}, options_{std::move(options)}, stop_{stop} {}

    /// Runs a task on all ranks, and must be called on rank 0. `put(out)` writes the task's
    /// arguments. If the task throws on any rank, this throws too.
    void run(Task task, std::uint64_t field, const std::function<void(FrameWriter&)>& put = {},
             const TaskEnds& ends = {}) {
        if (left_)
            throw std::logic_error{
                "the ranks have left this field: it lasts only as long as the work of on_ranks"};
        if (busy_)
            throw std::logic_error{"a callback must not use a field that is split over ranks"};
        const std::string order = framed([&](FrameWriter& out) {
            out.put(task);
            out.put(field);
            if (put) put(out);
        });
        // Static, so that no task has the number of a task from an earlier call of `on_ranks`.
        static std::atomic<std::uint64_t> last_task = 0;
        messenger_.begin(++last_task);
        for (std::size_t other = 1; other < messenger_.ranks(); ++other)
            messenger_.send(other, order);
        busy_ = true;
        std::exception_ptr failure = attempt(order, ends);
        busy_ = false;
        if (!left_ && messenger_.await_ends(failure) && stop_) *stop_ = true;
        try {
            if (failure) std::rethrow_exception(failure);
        } catch (const RankFailure& other) {
            other.raise();
        }
    }

    /// Carries out rank 0's tasks on any other rank, and returns when rank 0 has no more.
    void serve() {
        while (attempt(messenger_.await_task(), {}), !left_) messenger_.end(stop_ && *stop_);
    }

    FieldPart& part(std::uint64_t field) const { return parts_.at(field).part(); }

private:
    std::exception_ptr attempt(const std::string& order, const TaskEnds& ends) {
        try {
            unframed(order, [&](FrameReader& in) { carry_out(in, ends); });
            changing_.reset();
            return nullptr;
        } catch (...) {
            // A field whose change failed part-way is unusable. Drop it now, as memory may be
            // short.
            if (const auto field = std::exchange(changing_, std::nullopt)) parts_.erase(*field);
            messenger_.tell_of_failure();
            return std::current_exception();
        }
    }

    Layout layout_named(const std::string& name) const {
        for (const Layout& layout : {options_.layout.value_or(layout_of<Cohorts>()),
                                     layout_of<Cohorts>(), layout_of<PackedColumns>()}) {
            if (layout.name == name) return layout;
        }
        refuse("it was not given the layout ", name);
    }

    OwnPart& make_part(std::uint64_t field, FrameReader& in, const TaskEnds& ends) {
        const std::string name = in.get_text();
        std::vector<std::int64_t> max_aphids;
        std::vector<std::int32_t> machines;
        get(in, max_aphids);
        get(in, machines);
        MachineRoom room{max_aphids.at(messenger_.rank())};
        for (std::size_t rank = 0; rank < machines.size(); ++rank) {
            if (machines[rank] == machines[messenger_.rank()]) room.ranks.push_back(rank);
        }
        scenarios::Settings kernel;
        for_each_of_kernel(kernel, [&](auto& value) { get(in, value); });
        return parts_
            .try_emplace(field, messenger_, ends.layout ? *ends.layout : layout_named(name),
                         get_parameters(in), scenarios::make_kernel(kernel),
                         Execution{options_.threads, options_.simd}, std::move(room))
            .first->second;
    }

    void carry_out(FrameReader& in, const TaskEnds& ends) {
        const auto task = in.get<Task>();
        const auto field = in.get<std::uint64_t>();
        if (task == Task::nothing) return;
        if (task == Task::start || task == Task::restore || task == Task::step) changing_ = field;
        if (task == Task::leave) {
            left_ = true;
        } else if (task == Task::drop) {
            parts_.erase(field);
        } else if (task == Task::start) {
            make_part(field, in, ends).start();
        } else if (task == Task::restore) {
            OwnPart& own = make_part(field, in, ends);
            RunningTotals totals = get_totals(in, own.part().parameters());
            get_season(in, totals);
            own.restore(totals, ends.saved_tiles);
        } else {
            carry_out(task, parts_.at(field), in, ends);
        }
    }

    static void carry_out(Task task, OwnPart& own, FrameReader& in, const TaskEnds& ends) {
        FieldPart& part = own.part();
        Rates rates;
        std::vector<Position> plants;
        switch (task) {
            case Task::step:
                for_each_rate(rates, [&](auto& value) { get(in, value); });
                return own.step(rates);
            case Task::set_parameters:
                return own.set_parameters(get_parameters(in));
            case Task::reserve:
                return part.reserve(in.get<double>());
            case Task::put_tiles:
                return own.put_tiles(ends.out);
            case Task::for_each_aphid:
                return own.for_each_aphid(ends.aphid);
            case Task::for_each_bitten_plant:
                return own.for_each_bitten_plant(ends.plant);
            case Task::count_aphids:
                return own.count_aphids(in.get<std::int64_t>(), ends.counts);
            default:
                plants = own.joined(task == Task::newly_bitten ? part.newly_bitten()
                                                               : part.newly_infected());
                if (ends.plants) *ends.plants = std::move(plants);
        }
    }

    Messenger messenger_;
    RunOptions options_;
    std::atomic<bool>* stop_;
    std::map<std::uint64_t, OwnPart> parts_;  // by the fields' numbers
    std::optional<std::uint64_t> changing_;   // the field that the task under way changes
    bool busy_ = false;
    bool left_ = false;
};

}  // namespace padi::detail
