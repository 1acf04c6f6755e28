#pragma once

#include "aphid_run.hpp"
#include "folder.hpp"
#include "invocation.hpp"

#include <cstdint>
#include <set>
#include <string>

namespace padi::cli {

/// The rasters and aphid tables that --rasters and --aphids ask for.
class Snapshots {
public:
    /// Throws InvalidInput for a day that the run will not see, an unknown format, or rasters that
    /// are too large.
    Snapshots(const Invocation& invocation, const AphidRun& run);

    /// Writes those of the run's last day, if there are any.
    void write(const OutputFolder& folder, const AphidRun& run) const;

private:
    std::set<int> raster_days_;
    std::set<int> aphid_days_;
    std::set<std::string> formats_;
    std::int64_t block_;
};

}  // namespace padi::cli
