#pragma once

#include <padi/detail/bytes.hpp>
#include <padi/io/outline.hpp>
#include <padi/io/raster.hpp>

#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <ios>
#include <ostream>
#include <string>
#include <string_view>
#include <type_traits>
#include <vector>

namespace padi {

namespace detail {

/// The tags of a little-endian TIFF 6.0 with one image, which must be added by rising number.
class TiffDirectory {
public:
    template <class Value>
    void add(std::uint16_t tag, const std::vector<Value>& values) {
        constexpr std::uint16_t type = std::is_same_v<Value, char>     ? 2
                                       : std::is_same_v<Value, double> ? 12
                                       : sizeof(Value) == 2            ? 3
                                                                       : 4;
        Entry& entry = entries_.emplace_back(Entry{
            to_bytes(tag) + to_bytes(type) + to_bytes(static_cast<std::uint32_t>(values.size())),
            {}});
        for (const Value value : values) append_bytes(entry.values, value);
    }
    void add_short(std::uint16_t tag, std::uint16_t value) { add(tag, std::vector{value}); }
    void add_long(std::uint16_t tag, std::int64_t value) {
        add(tag, std::vector{static_cast<std::uint32_t>(value)});
    }

    /// For a directory at this `offset`. Values of over four bytes follow it.
    std::string bytes(std::size_t offset) const {
        std::string head = to_bytes(static_cast<std::uint16_t>(entries_.size()));
        std::string tail;
        offset += 2 + 12 * entries_.size() + 4;
        for (const auto& [start, values] : entries_) {
            const bool fits = values.size() <= 4;
            head += start;
            head += fits ? values + std::string(4 - values.size(), '\0')
                         : to_bytes(static_cast<std::uint32_t>(offset + tail.size()));
            if (!fits) tail += values + std::string(values.size() % 2, '\0');
        }
        return head + std::string(4, '\0') + tail;
    }

private:
    struct Entry {
        std::string start;  // its tag, type and count
        std::string values;
    };
    std::vector<Entry> entries_;
};

/// The tags of GeoTIFF 1.0, for an image whose first row is the grid's last.
inline void add_place(TiffDirectory& tags, const Grid& grid, const Field& field,
                      const Georeference& map) {
    const auto real = [](std::int64_t count) { return static_cast<double>(count); };
    const Vertex size{real(grid.columns() * grid.block()) * field.plant_spacing,
                      real(grid.rows() * grid.block()) * field.row_spacing};
    const Vertex corner = map.on_map({0, size.y});
    const auto step_to = [&](Vertex place, std::int64_t cells) {
        return Vertex{(map.on_map(place).x - corner.x) / real(cells),
                      (map.on_map(place).y - corner.y) / real(cells)};
    };
    const Vertex right = step_to(size, grid.columns());
    const Vertex down = step_to({0, 0}, grid.rows());
    tags.add<double>(34264, {right.x, down.x, 0, corner.x, right.y, down.y, 0, corner.y, 0, 0, 0, 0,
                             0, 0, 0, 1});
    if (map.epsg() == 0) return;
    const bool degrees = is_in_degrees(map.epsg());
    const auto word = [](int value) { return static_cast<std::uint16_t>(value); };
    // A header, and then the keys for the kind of system, for cells as areas, and for the system.
    tags.add<std::uint16_t>(34735, {1, 1, 0, 3, 1024, 0, 1, word(degrees ? 2 : 1), 1025, 0, 1, 1,
                                    word(degrees ? 2048 : 3072), 0, 1, word(map.epsg())});
}

inline void write_geotiff(std::ostream& out, const Grid& grid, Samples samples, const Field& field,
                          const Georeference& map) {
    constexpr std::uint32_t header = 8;
    const std::int64_t pixels = 4 * grid.columns() * grid.rows();
    const std::int64_t rows_per_strip = std::max<std::int64_t>(1, 65'536 / grid.columns());
    std::vector<std::uint32_t> starts;
    std::vector<std::uint32_t> sizes;
    for (std::int64_t done = 0; done < pixels; done += sizes.back()) {
        starts.push_back(static_cast<std::uint32_t>(header + done));
        sizes.push_back(static_cast<std::uint32_t>(
            std::min(pixels - done, 4 * grid.columns() * rows_per_strip)));
    }
    TiffDirectory tags;
    tags.add_long(256, grid.columns());
    tags.add_long(257, grid.rows());
    tags.add_short(258, 32);  // bits in a sample
    tags.add_short(259, 1);   // no compression
    tags.add_short(262, 1);   // 0 is black
    tags.add(273, starts);
    tags.add_short(277, 1);  // samples in a cell
    tags.add_long(278, rows_per_strip);
    tags.add(279, sizes);
    tags.add_short(339, samples == Samples::reals ? 3 : 1);
    add_place(tags, grid, field, map);
    const std::string absent = samples == Samples::reals ? "nan" : join(no_data);
    tags.add(42113, std::vector(absent.c_str(), absent.c_str() + absent.size() + 1));  // GDAL's own

    const auto directory = static_cast<std::uint32_t>(header + pixels);
    TextWriter writer{out};
    writer.put("II*", '\0', to_bytes(directory));
    for (std::int64_t row = grid.rows() - 1; row >= 0; --row) {
        for (std::int64_t column = 0; column < grid.columns(); ++column)
            put_word(writer, grid(column, row));
    }
    writer.put(tags.bytes(directory));
    writer.finish();
}

}  // namespace detail

/// Writes `grid`, which must be a grid of `field`, as an uncompressed GeoTIFF of 32-bit unsigned
/// counts. `map` places it, and its cells follow the field's rows at any bearing. Cells of the
/// value `no_data` are marked as having none. `out` must be in binary mode. Throws InvalidInput if
/// the grid has another field's size, and std::ios_base::failure if the stream fails.
inline void write_geotiff(std::ostream& out, const Grid& grid, const Field& field,
                          const Georeference& map) {
    const auto cells = [&](std::int64_t plants) { return (plants - 1) / grid.block() + 1; };
    if (grid.columns() != cells(field.width) || grid.rows() != cells(field.height)) {
        detail::refuse("a grid of ", grid.columns(), " × ", grid.rows(), " blocks of ",
                       grid.block(), " does not belong to a field of ", field.width, " × ",
                       field.height, " plants");
    }
    detail::write_geotiff(out, grid, detail::Samples::counts, field, map);
}

}  // namespace padi
