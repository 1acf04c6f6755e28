#pragma once

#include <padi/io/detail/checkpoint/frames.hpp>
#include <padi/io/detail/checkpoint/parameters.hpp>
#include <padi/io/detail/checkpoint/state.hpp>
#include <padi/simulation.hpp>
#include <padi/version.hpp>

#include <cstdint>
#include <istream>
#include <ostream>
#include <sstream>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>

namespace padi {
namespace detail {

/// The line ends and the high bit show a transfer that treated the file as text.
inline constexpr std::string_view checkpoint_magic = "\x89padi\r\n\x1a";

/// Format 2 adds the state of a whole season. A run that has none is still saved in format 1.
inline constexpr std::uint32_t checkpoint_format = 2;

/// Starts the notes of a scenario's run. Frames follow, whose first text is the scenario.
inline constexpr std::string_view history_mark = "padi run, history format 1\n";

/// `put_tiles(frames)` writes the list of tiles.
void write_checkpoint(std::ostream& out, const Parameters& parameters, const RunningTotals& totals,
                      std::string_view notes, const auto& put_tiles) {
    out << checkpoint_magic;
    FrameWriter frames{out};
    const bool season = uses_season(parameters) || totals.has_season();
    frames.put(std::uint32_t{season ? 2U : 1U});
    frames.put(stream_version);
    frames.put_text(notes);
    put_parameters(frames, parameters);
    put_totals(frames, totals);
    if (season) put_season(frames, totals);
    put_tiles(frames);
    frames.finish();
    if (!out.flush()) throw std::ios_base::failure{"cannot write the checkpoint"};
}

/// For a field that is to be filled from elsewhere.
inline Parameters without_first_state(Parameters parameters) {
    for (Zone& zone : parameters.zone) zone.infected = zone.aphids = 0;
    return parameters;
}

struct CheckpointAccess;

}  // namespace detail

/// Writes a simulation's whole state to `out`, which must be in binary mode, and flushes it. The
/// bytes are the same for every layout and plant state. The kernel and the `Execution` are not
/// saved, but `notes` can hold whatever the host needs to keep. Throws std::ios_base::failure if
/// the stream fails, and std::logic_error if the simulation is broken.
template <class Storage, class Kernel, class Plants>
void save_checkpoint(std::ostream& out, const Simulation<Storage, Kernel, Plants>& simulation,
                     std::string_view notes = {}) {
    const auto& world = detail::WorldAccess::world(simulation);
    detail::write_checkpoint(out, world.parameters, world.totals, notes,
                             [&](detail::FrameWriter& frames) {
                                 const auto tiles = world.tiles.in_order();
                                 frames.put_size(tiles.size());
                                 for (const auto* tile : tiles) detail::put_tile(frames, *tile);
                             });
}

/// A checkpoint that is being read. The constructor reads its head, which has the settings and the
/// census, and `restore` reads the aphids and plants. A checkpoint cannot be copied. The references
/// that it returns last as long as it does.
class Checkpoint {
public:
    /// Reads the head of a checkpoint from `in`, which must be in binary mode and must last until
    /// `restore` has returned. Throws InvalidInput if the stream is no checkpoint, is cut short or
    /// altered, or has a later format.
    explicit Checkpoint(std::istream& in) : frames_{in} {
        std::string magic(detail::checkpoint_magic.size(), '\0');
        in.read(magic.data(), static_cast<std::streamsize>(magic.size()));
        if (magic != detail::checkpoint_magic) throw InvalidInput{"this is not a padi checkpoint"};
        const auto format = frames_.get<std::uint32_t>();
        if (format < 1 || format > detail::checkpoint_format) {
            throw InvalidInput{detail::join("the checkpoint has format ", format, ", and padi ",
                                            version, " reads formats 1 to ",
                                            detail::checkpoint_format)};
        }
        stream_version_ = frames_.get<int>();
        notes_ = frames_.get_text();
        parameters_ = detail::get_parameters(frames_);
        totals_ = detail::get_totals(frames_, parameters_);
        if (format >= 2) detail::get_season(frames_, totals_);
    }

    /// \cond
    // A copy would share the stream, which can be read only once.
    Checkpoint(const Checkpoint&) = delete;
    Checkpoint& operator=(const Checkpoint&) = delete;
    /// \endcond

    /// Returns the settings that were in force when the simulation was saved.
    const Parameters& parameters() const { return parameters_; }

    /// Returns the number of days that the simulation had done.
    int day() const { return totals_.day; }

    /// Returns the simulation's census when it was saved.
    const Census& census() const { return totals_.census; }

    /// Returns the notes that were given to `save_checkpoint`, byte for byte.
    const std::string& notes() const { return notes_; }

    /// Returns the scenario in TOML if the padi program or a `Runner` saved the checkpoint, and
    /// otherwise empty text. Its table `[dispersal]` names the kernel, which `restore` needs to
    /// give the same future.
    std::string scenario() const {
        if (!notes_.starts_with(detail::history_mark)) return {};
        std::istringstream history{notes_.substr(detail::history_mark.size())};
        return detail::FrameReader{history}.get_text();
    }

    /// Returns the stream version of the release that saved the checkpoint. If it differs from
    /// `padi::stream_version`, the run goes on with other draws than it would have had.
    int stream_version() const { return stream_version_; }

    /// Reads the rest of the stream, and returns the saved simulation on any layout and plant
    /// state. The `kernel` cannot be checked: one that differs from the run's gives another future.
    ///
    /// Throws InvalidInput if `execution` is out of range, and PopulationLimit if the aphids pass
    /// its `max_aphids`. After those two the call may be tried again. Throws InvalidInput if the
    /// stream is cut short or altered, and std::logic_error if it has been read already.
    template <AphidStorage Storage = PackedColumns, DispersalKernel Kernel = NearestNeighbour,
              PlantState Plants = TwoBitsetRing>
    Simulation<Storage, Kernel, Plants> restore(Kernel kernel, const Execution& execution = {}) {
        if (restored_) {
            throw std::logic_error{"a checkpoint is restored once; copy the simulation for more"};
        }
        Simulation<Storage, Kernel, Plants> simulation{detail::without_first_state(parameters_),
                                                       std::move(kernel), execution};
        detail::Headcount{0, execution.max_aphids}.admit(census().aphids);
        restored_ = true;  // a refusal up to here has read nothing
        auto& world = detail::WorldAccess::world(simulation);
        world.parameters = parameters_;
        world.totals = totals_;
        detail::get_tiles(frames_, world);
        frames_.finish();
        return simulation;
    }

private:
    friend struct detail::CheckpointAccess;

    detail::FrameReader frames_;
    int stream_version_ = 0;
    std::string notes_;
    Parameters parameters_;
    detail::RunningTotals totals_;
    bool restored_ = false;
};

/// Lets a field that is split over ranks be restored tile by tile.
struct detail::CheckpointAccess {
    static const RunningTotals& totals(const Checkpoint& saved) { return saved.totals_; }
    static FrameReader& tiles(Checkpoint& saved) { return saved.frames_; }
};

}  // namespace padi
