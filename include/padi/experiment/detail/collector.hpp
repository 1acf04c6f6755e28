#pragma once

#include <padi/experiment/detail/assignment.hpp>
#include <padi/experiment/detail/batch.hpp>
#include <padi/experiment/detail/failure.hpp>
#include <padi/experiment/detail/journal.hpp>
#include <padi/experiment/options.hpp>
#include <padi/experiment/results.hpp>

#include <algorithm>
#include <cstddef>
#include <filesystem>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

namespace padi::experiment::detail {

/// Rank 0's record of what is done, and of what is still wanted. Runs arrive in any order but are
/// checked in their own, so the outcome does not depend on who finished first.
class Collector {
public:
    Collector(const Batch& batch, const std::filesystem::path& journal, const std::string& identity)
        : batch_{batch}, done_(batch.size()), limit_{batch.size()} {
        progress_.total = batch.size();
        if (journal.empty()) return;
        journal_.emplace(journal, identity, [this](std::size_t index, const Table& table) {
            if (index < limit_ && !done_[index]) store(index, table);
        });
        progress_.recovered = progress_.done;
    }

    const std::vector<bool>& done() const { return done_; }
    const Progress& progress() const { return progress_; }

    /// Runs from this one on are unwanted.
    std::size_t limit() const { return limit_; }

    void stop() { limit_ = 0; }

    void add(const Outcome& outcome, bool name_rank) {
        std::size_t index = outcome.assignment.first;
        Failure failure = outcome.failure;
        for (const Table& table : outcome.tables) {
            if (const Failure misfit = store(index, table)) {
                failure = misfit;
                break;
            }
            ++index;
        }
        if (journal_) {
            journal_->append(outcome.assignment.first,
                             std::span{outcome.tables}.first(index - outcome.assignment.first));
        }
        if (!failure || index >= limit_) return;
        const std::string place = name_rank ? join(" on rank ", outcome.assignment.rank) : "";
        failure_ = failure.within(join(batch_.name(index), " failed", place));
        // Earlier runs may yet prove to be enough, and then one thread would never have got here.
        limit_ = batch_.enough ? index : 0;
    }

    /// The outputs, or the reason why there are none. Call it once no run is under way.
    Outputs close() {
        if (journal_) journal_->sync();
        if (!complete_) {
            failure_.raise_if_any();
            throw Stopped{join("stopped after ", progress_.done, " of ", progress_.total, " runs")};
        }
        outputs_.values_.resize(checked_ * outputs_.rows_ * outputs_.columns_);
        return std::move(outputs_);
    }

private:
    Failure store(std::size_t index, const Table& table) {
        const std::size_t width = table.values.size();
        const std::size_t rows = width / table.columns;
        if (progress_.done == 0) {
            first_in_ = index;
            outputs_.rows_ = rows;
            outputs_.columns_ = table.columns;
        }
        if (rows != outputs_.rows_ || table.columns != outputs_.columns_) {
            return {Failure::Kind::other, join("its table has ", rows, " rows of ", table.columns,
                                               ", and that of ", batch_.name(first_in_), " has ",
                                               outputs_.rows_, " rows of ", outputs_.columns_)};
        }
        auto& values = outputs_.values_;
        values.resize(std::max(values.size(), (index + 1) * width));
        std::copy(table.values.begin(), table.values.end(),
                  values.begin() + static_cast<std::ptrdiff_t>(index * width));
        done_[index] = true;
        ++progress_.done;
        check_in_order();
        return {};
    }

    void check_in_order() {
        while (!complete_ && done_[checked_]) {
            const bool enough = batch_.enough && batch_.enough(outputs_, checked_);
            complete_ = ++checked_ == done_.size() || enough;
        }
        if (complete_) limit_ = 0;
    }

    const Batch& batch_;
    std::optional<Journal> journal_;
    Outputs outputs_;
    std::vector<bool> done_;
    Progress progress_;
    std::size_t limit_;
    std::size_t first_in_ = 0;  // the run whose table set the shape
    std::size_t checked_ = 0;   // every run before it is done
    bool complete_ = false;
    Failure failure_;
};

}  // namespace padi::experiment::detail
