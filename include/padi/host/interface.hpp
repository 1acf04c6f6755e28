#pragma once

// What a package for another language calls. It compiles in a moment: the package includes
// library.hpp in one source file, and this in the others.
//
// Nothing here calls back into the host. What is refused throws InvalidInput and changes nothing,
// a lack of memory throws PopulationLimit or std::bad_alloc, and a file that cannot be written
// throws std::system_error.

#include <padi/error.hpp>
#include <padi/host/values.hpp>

#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace padi::host {

/// Long work, on a thread of its own. Destroying it stops the work.
class Task {
public:
    virtual ~Task() = default;

    /// Returns whether the work has ended, as soon as it has or the time is up.
    virtual bool wait(double seconds) = 0;

    /// Asks the work to stop and does not wait, so a host that is interrupted goes on at once.
    virtual void stop() = 0;

    /// The notices that have come since the last call.
    virtual std::vector<std::string> take_notices() = 0;

    /// A line of at most so many columns, with the share that is done and the time left.
    virtual std::string progress(std::size_t columns) const = 0;

    /// Once the work has ended. Throws what the work threw.
    virtual Outcome take_outcome() = 0;
};

/// A field of aphids whose clock and weather are the host's. It may outlast its scenario's season.
/// One thread at a time may use it.
class SteppedField {
public:
    virtual ~SteppedField() = default;

    /// `day` may have a `temperature`, and `rates` with the names of `Rates`. With neither, the
    /// scenario gives the weather. Returns the census.
    virtual Table step(const Value& day) = 0;

    /// One row, with every column of a whole season, for the field as it is now.
    virtual Table census() const = 0;

    virtual AphidColumns aphids() const = 0;

    /// `arguments` may have a `block`, and `carriers` to count only those.
    virtual Raster<std::int64_t> count_aphids(const Value& arguments) const = 0;

    /// Each plant's `PlantHealth`, or -1 outside the boundary.
    virtual Raster<std::int8_t> plants() const = 0;

    /// The columns are those of `AphidColumns`, with labels for the stage and the virus. Only `x`
    /// and `y` are needed, and a column of one cell holds for all.
    virtual void add_aphids(const Table& aphids) = 0;

    /// `picked` has a flag for each of `aphids()`. Returns the number removed.
    virtual std::int64_t remove_aphids(std::span<const std::uint8_t> picked) = 0;

    /// Of `x` and `y`. Returns the number of those plants that were healthy.
    virtual std::int64_t inoculate(const Table& plants) = 0;

    /// `arguments` may have `settings`, `weather` and `trap`, which hold from the next day.
    virtual void change(const Value& arguments) = 0;

    /// The notices that have come since the last call.
    virtual std::vector<std::string> take_notices() = 0;

    virtual std::string summary() const = 0;
    virtual std::string vector_target() const = 0;
    virtual Outcome outcome() const = 0;

    virtual std::unique_ptr<SteppedField> copy() const = 0;
    virtual std::string checkpoint() const = 0;

    /// `arguments` has the `path`. A file there is replaced only if it is a checkpoint.
    virtual void save(const Value& arguments) const = 0;
};

/// The arguments of each call are a table, with the names that both packages give them.
class Library {
public:
    virtual ~Library() = default;

    /// Starts "run", "resume", "report", "ensemble", "sensitivity", "contrast" or "fit".
    virtual std::unique_ptr<Task> start(std::string_view task, Value arguments) const = 0;

    /// From a scenario, from the file `path`, or from a checkpoint's `bytes`.
    virtual std::unique_ptr<SteppedField> field(const Value& arguments) const = 0;
};

}  // namespace padi::host
