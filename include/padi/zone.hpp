#pragma once

#include <padi/field.hpp>
#include <padi/grid.hpp>

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace padi {

/// In metres from the corner of plant (0, 0), along the rows and across them. Plant (x, y) stands
/// at
/// ((x + ½) × plant_spacing, (y + ½) × row_spacing).
struct Vertex {
    double x = 0;
    double y = 0;

    bool operator==(const Vertex&) const = default;
};

/// Its outer ring, and then its holes. A ring may run either way, and need not be closed.
using Polygon = std::vector<std::vector<Vertex>>;

/// A part of the field with plants of its own kind, such as a cultivar or a grass margin.
struct Zone {
    std::string name = {};

    // It covers one of these four, or else the whole field. Where zones overlap, the later holds.
    std::optional<Area> area = {};
    std::optional<double> margin = {};  ///< the plants within so many metres of the field's edge
    std::vector<Polygon> polygon = {};
    std::optional<Grid> grid = {};  ///< the blocks whose value is not 0

    /// If not, the crop's curves do not apply, and its plants are in no count of the `Census`.
    bool crop = true;
    double susceptibility = 1;  ///< a factor on inoculation
    double landing = 1;         ///< a factor on a plant's share of the immigrants

    // At the start of a run.
    double infected = 0;            ///< the share of its plants
    double aphids = 0;              ///< nymphs for each plant
    double infective_fraction = 0;  ///< of those

    bool operator==(const Zone&) const = default;
};

/// The plants on which a zone holds, at the end of a day.
struct ZoneCensus {
    std::int64_t plants = 0;
    std::int64_t aphids = 0;
    std::int64_t plants_incubating = 0;
    std::int64_t plants_infected = 0;
    double yield_loss = 0;  ///< 0 unless it is a crop

    bool operator==(const ZoneCensus&) const = default;
};

}  // namespace padi
