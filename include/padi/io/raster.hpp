#pragma once

#include <padi/detail/text_writer.hpp>
#include <padi/field.hpp>
#include <padi/grid.hpp>
#include <padi/parameter_keys.hpp>
#include <padi/plant.hpp>

#include <bit>
#include <cmath>
#include <cstdint>
#include <ostream>
#include <string>

// The writers throw std::ios_base::failure if the stream fails, and ignore its locale.
namespace padi {

/// The plants with the virus in each block of a field, as `count_plants` returns them.
struct PlantCounts {
    /// The plants that have been given the virus and are not infected yet.
    Grid incubating;
    /// The plants that are infected.
    Grid infected;
};

/// Returns the incubating and the infected plants in each square of `block` × `block` plants, those
/// of all zones included. It takes a `Simulation` or an `AnySimulation`. Throws InvalidInput if
/// `block` is outside 1 to 10⁹, or if there would be over 10⁹ squares.
template <class Simulation>
PlantCounts count_plants(const Simulation& simulation, std::int64_t block) {
    const Field& field = simulation.parameters().field;
    PlantCounts counts{{field, block}, {field, block}};
    simulation.for_each_bitten_plant([&](const BittenPlant& plant) {
        Grid& grid = plant.incubation > 0 ? counts.incubating : counts.infected;
        ++grid(plant.position.x / block, plant.position.y / block);
    });
    return counts;
}

/// Returns a grid with each plant's `PlantHealth`: 0 for healthy, 1 for incubating and 2 for
/// infected. A place outside the boundary has 0. It takes a `Simulation` or an `AnySimulation`.
/// Throws InvalidInput if the field has over 10⁹ plants.
template <class Simulation>
Grid plant_states(const Simulation& simulation) {
    Grid states{simulation.parameters().field, 1};
    simulation.for_each_bitten_plant([&](const BittenPlant& plant) {
        states(plant.position.x, plant.position.y) = static_cast<std::uint32_t>(
            plant.incubation > 0 ? PlantHealth::incubating : PlantHealth::infected);
    });
    return states;
}

/// The value of a cell that a GeoTIFF is to mark as having no data.
inline constexpr std::uint32_t no_data = 0xFFFFFFFF;

namespace detail {

/// How a grid's 32 bits are to be read: as counts, or as floats of which NaN is no data.
enum class Samples { counts, counts_with_gaps, reals };

/// With the lowest byte first.
inline void put_word(TextWriter& writer, std::uint32_t word) {
    const auto byte = [word](int place) { return static_cast<char>(word >> 8 * place); };
    writer.put(byte(0), byte(1), byte(2), byte(3));
}

inline void write_npy(std::ostream& out, const Grid& grid, Samples samples) {
    std::string header =
        join("{'descr': '<", samples == Samples::reals ? "f4" : "u4",
             "', 'fortran_order': False, 'shape': (", grid.rows(), ", ", grid.columns(), "), }");
    // With the ten bytes before it and its newline, the header fills a multiple of 64.
    header.resize(128 - 11, ' ');
    header += '\n';
    TextWriter writer{out};
    writer.put("\x93NUMPY", '\1', '\0', static_cast<char>(header.size()), '\0', header);
    for (const std::uint32_t value : grid.values()) put_word(writer, value);
    writer.finish();
}

inline void write_esri_ascii(std::ostream& out, const Grid& grid, Samples samples,
                             const Field& field) {
    require("field.plant_spacing", field.plant_spacing, spacings);
    require("field.row_spacing", field.row_spacing, spacings);
    const auto block = static_cast<double>(grid.block());
    const std::string dx = to_text(block * field.plant_spacing);
    const std::string dy = to_text(block * field.row_spacing);
    const bool reals = samples == Samples::reals;
    const bool gaps = samples == Samples::counts_with_gaps;
    TextWriter writer{out};
    writer.put("ncols ", grid.columns(), "\nnrows ", grid.rows(), "\nxllcorner 0\nyllcorner 0\n",
               dx == dy ? "cellsize " + dx : "dx " + dx + "\ndy " + dy, "\n");
    if (reals || gaps) writer.put("NODATA_value -9999", reals ? ".0\n" : "\n");
    for (std::int64_t row = grid.rows() - 1; row >= 0; --row) {
        for (std::int64_t column = 0; column < grid.columns(); ++column) {
            const auto real = std::bit_cast<float>(grid(column, row));
            if (reals) {
                writer.put(std::isnan(real) ? -9999 : real);
            } else if (gaps && grid(column, row) == no_data) {
                writer.put(-9999);
            } else {
                writer.put(grid(column, row));
            }
            writer.put(column + 1 < grid.columns() ? ' ' : '\n');
        }
    }
    writer.finish();
}

}  // namespace detail

/// Writes `grid` in NumPy's .npy format 1.0, as 32-bit unsigned counts indexed `[y, x]`, so row 0
/// is the southern one. `out` must be in binary mode. Throws std::ios_base::failure if the stream
/// fails.
inline void write_npy(std::ostream& out, const Grid& grid) {
    detail::write_npy(out, grid, detail::Samples::counts);
}

/// Writes `grid` as an ESRI ASCII grid, north row first, in metres from the south-west corner of
/// `field`. Cells that are not square have `dx` and `dy` in place of `cellsize`, as GDAL writes
/// them. Throws InvalidInput if a spacing is out of range, and std::ios_base::failure if the stream
/// fails.
inline void write_esri_ascii(std::ostream& out, const Grid& grid, const Field& field) {
    detail::write_esri_ascii(out, grid, detail::Samples::counts, field);
}

}  // namespace padi
