#pragma once

#include "invocation.hpp"
#include "plan.hpp"

#include <padi/experiment/model.hpp>

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace padi::cli {

class Report;

/// The memory that the runs on one machine have between them.
struct Room {
    double bytes = 0;
    int cores = 1;
};

/// What experiments need to know of one of the program's models.
class Subject {
public:
    virtual ~Subject() = default;

    /// The columns of a run's table.
    virtual std::vector<std::string_view> variables() const = 0;

    /// Bytes to set aside for a run. Throws InvalidInput if it cannot fit even alone.
    virtual std::uint64_t memory(const Plan& plan) const = 0;

    /// Is called from several threads at once.
    virtual experiment::Table run(const Plan& plan, const experiment::Run& run) const = 0;

    // A run's table as `padi run` prints it.
    virtual int day(const Plan& plan, int row) const = 0;
    virtual std::string header() const = 0;
    virtual std::string line(const Plan& plan, int row, std::span<const double> values) const = 0;

    // For an ensemble's report.
    virtual std::string_view title() const = 0;
    virtual std::string_view day_label() const = 0;
    virtual std::vector<std::string_view> featured() const = 0;

    /// A deterministic simulator's table, to draw over the replicates.
    virtual std::optional<experiment::Table> limit(const Plan&) const { return std::nullopt; }
    virtual void add_own_figures(Report&, const Plan&) const {}
};

// Both throw InvalidInput for a flag that does not apply to the model.
std::unique_ptr<Subject> aphid_subject(const Invocation& invocation, Room room);
std::unique_ptr<Subject> seabass_subject(const Invocation& invocation, Room room);

}  // namespace padi::cli
