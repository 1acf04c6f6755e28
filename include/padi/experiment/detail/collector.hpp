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
#include <map>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

namespace padi::experiment::detail {

/// The state that the batches of one experiment share. Run numbers continue from batch to batch.
struct Sequence {
    std::size_t runs = 0;  ///< the number of runs in finished batches
    std::optional<Journal> journal{};
    std::map<std::size_t, Table> recovered{};  ///< runs read from the journal, for later batches
};

/// Rank 0's record of which runs are done and which are still wanted. Runs arrive in any order but
/// are checked in order of index, so the outcome does not depend on which finished first.
class Collector {
public:
    Collector(const Batch& batch, const std::filesystem::path& journal, const std::string& identity,
              Sequence& sequence)
        : batch_{batch},
          journal_{sequence.journal},
          earlier_{sequence.runs},
          done_(batch.size()),
          limit_{batch.size()} {
        progress_.total = batch.size();
        if (!journal.empty() && !journal_) {
            journal_.emplace(journal, identity, [&](std::size_t index, const Table& table) {
                if (batch.sequential) {
                    sequence.recovered.emplace(index, table);
                } else if (index < limit_ && !done_[index]) {
                    store(index, table);
                }
            });
        }
        progress_.recovered = progress_.done + sequence.recovered.size();
        for (std::size_t index = 0; batch.sequential && index < batch.size(); ++index) {
            if (const auto run = sequence.recovered.extract(earlier_ + index))
                store(index, run.mapped());
        }
    }

    const std::vector<bool>& done() const { return done_; }
    const Progress& progress() const { return progress_; }

    /// Runs with this index or a higher one are no longer wanted.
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
            journal_->append(earlier_ + outcome.assignment.first,
                             std::span{outcome.tables}.first(index - outcome.assignment.first));
        }
        if (!failure || index >= limit_) return;
        const std::string place = name_rank ? join(" on rank ", outcome.assignment.rank) : "";
        failure_ = failure.within(join(batch_.name(index), " failed", place));
        // With a stopping rule the earlier runs go on. If they prove to be enough, a single thread
        // would never have reached the failed run, so the failure must not count.
        limit_ = batch_.enough ? index : 0;
    }

    /// Returns the outputs, or throws the reason why there are none. No run may be under way.
    Outputs close() {
        if (journal_) journal_->sync();
        if (!complete_) {
            failure_.raise_if_any();
            throw Stopped{join("stopped after ", earlier_ + progress_.done,
                               batch_.sequential ? "" : join(" of ", progress_.total), " runs")};
        }
        outputs_.values_.resize(checked_ * outputs_.rows_ * outputs_.columns_);
        return std::move(outputs_);
    }

    /// Encodes the outputs for another rank, which reads them with `outputs_from`.
    static std::string bytes_of(const Outputs& outputs) {
        return to_bytes(std::uint64_t{outputs.rows_}) +
               table_bytes({outputs.columns_, {outputs.values_.begin(), outputs.values_.end()}});
    }

    static Outputs outputs_from(ByteReader fields) {
        Outputs outputs;
        outputs.rows_ = fields.get_size();
        const Table table = read_table(fields);
        outputs.columns_ = table.columns;
        outputs.values_.assign(table.values.begin(), table.values.end());
        return outputs;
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
    std::optional<Journal>& journal_;
    std::size_t earlier_;
    Outputs outputs_;
    std::vector<bool> done_;
    Progress progress_;
    std::size_t limit_;
    std::size_t first_in_ = 0;  // the run whose table set the shape
    std::size_t checked_ = 0;   // every run before this index is done
    bool complete_ = false;
    Failure failure_;
};

}  // namespace padi::experiment::detail
