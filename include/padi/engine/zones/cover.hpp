#pragma once

#include <padi/detail/key.hpp>
#include <padi/detail/unfused.hpp>
#include <padi/field.hpp>
#include <padi/zone.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <map>
#include <set>
#include <vector>

// Finds the plants that a shape covers, which are those whose centres lie in it. No product here
// can be fused with a sum, so every machine finds the same plants.
namespace padi::detail {

/// Calls `visit(from, to)` for each side of each ring.
template <class Visit>
void for_each_side(const Polygon& polygon, const Visit& visit) {
    for (const std::vector<Vertex>& ring : polygon) {
        for (std::size_t i = 0; i < ring.size(); ++i) visit(ring[i], ring[(i + 1) % ring.size()]);
    }
}

/// A set of a field's plants, held as stretches along the rows.
class Cover {
public:
    struct Stretch {
        std::int64_t row;
        std::int64_t first;
        std::int64_t end;
    };

    explicit Cover(const Field& field) : field_{field} {}

    void add(const Area& area) {
        for (std::int64_t row = area.y0; row < area.y1; ++row) add(row, area.x0, area.x1);
    }

    void add(const Grid& grid) {
        for (std::int64_t row = 0; row < field_.height; ++row) {
            for (std::int64_t first = 0, end = 0; first < grid.columns(); first = end + 1) {
                end = first;
                while (end < grid.columns() && grid(end, row / grid.block()) != 0) ++end;
                add(row, first * grid.block(), std::min(end * grid.block(), field_.width));
            }
        }
    }

    /// Uses the even-odd rule: a row is inside the polygon between its first and second crossing of
    /// the rings, between its third and fourth, and so on.
    void add(const Polygon& polygon) {
        std::vector<std::pair<std::int64_t, double>> crossings;
        for_each_side(polygon, [&](Vertex from, Vertex to) {
            if (from.y > to.y) std::swap(from, to);
            for (std::int64_t row = row_from(from.y); row < row_from(to.y); ++row)
                crossings.emplace_back(row, x_at(centre_of(row), from, to));
            require_few(crossings.size());
        });
        std::ranges::sort(crossings);
        for (std::size_t i = 0; i + 1 < crossings.size(); i += 2)
            add(crossings[i].first, plant_from(crossings[i].second),
                plant_from(crossings[i + 1].second));
    }

    /// Adds the plants within `metres` of the polygons' edge. A side that two polygons share does
    /// not count as edge.
    void add_margin(const std::vector<Polygon>& polygons, double metres) {
        std::map<std::array<double, 4>, std::set<const Polygon*>> owners;
        for (const Polygon& polygon : polygons) {
            for_each_side(polygon, [&](Vertex from, Vertex to) {
                const std::array forth{from.x, from.y, to.x, to.y};
                owners[std::min(forth, {to.x, to.y, from.x, from.y})].insert(&polygon);
            });
        }
        for (const auto& [ends, sharing] : owners) {
            if (sharing.size() == 1) add_near({ends[0], ends[1]}, {ends[2], ends[3]}, metres);
        }
    }

    /// Returns the stretches sorted by row and plant, with any that touch joined together.
    std::vector<Stretch> stretches() && {
        join_stretches();
        return std::move(stretches_);
    }

private:
    static constexpr std::size_t most_stretches = 20'000'000;

    static void require_few(std::size_t stretches) {
        if (stretches > most_stretches)
            refuse("a boundary or zone is too intricate: it cuts the rows in over ", most_stretches,
                   " places");
    }

    static double x_at(double y, Vertex from, Vertex to) {
        return std::fma((y - from.y) / (to.y - from.y), to.x - from.x, from.x);
    }

    /// The index of the first of `count` plants or rows whose centre is at `metres` or beyond. It
    /// is `count` if there is none.
    static std::int64_t first_from(double metres, double spacing, std::int64_t count) {
        return static_cast<std::int64_t>(
            std::clamp(std::ceil(metres / spacing - 0.5), 0.0, static_cast<double>(count)));
    }
    std::int64_t row_from(double y) const {
        return first_from(y, field_.row_spacing, field_.height);
    }
    std::int64_t plant_from(double x) const {
        return first_from(x, field_.plant_spacing, field_.width);
    }
    double centre_of(std::int64_t row) const {
        return unfused_product(static_cast<double>(row) + 0.5, field_.row_spacing);
    }

    /// Adds the plants within `metres` of a side. They lie in a disc round either end of the side,
    /// or in the strip between the discs.
    void add_near(Vertex from, Vertex to, double metres) {
        const Vertex along{to.x - from.x, to.y - from.y};
        const double length =
            std::sqrt(std::fma(along.x, along.x, unfused_product(along.y, along.y)));
        const double scale = length > 0 ? metres / length : 0;
        const auto beside = [&](Vertex end, double side) {
            return Vertex{std::fma(-along.y, side, end.x), std::fma(along.x, side, end.y)};
        };
        const std::array strip{beside(from, scale), beside(to, scale), beside(to, -scale),
                               beside(from, -scale)};
        const std::int64_t end = row_from(std::max(from.y, to.y) + metres);
        for (std::int64_t row = row_from(std::min(from.y, to.y) - metres); row < end; ++row) {
            const double y = centre_of(row);
            Range reach{std::numeric_limits<double>::max(), std::numeric_limits<double>::lowest()};
            const auto take = [&](double x) {
                reach = {std::min(reach.low, x), std::max(reach.high, x)};
            };
            for (const Vertex centre : {from, to}) {
                const double square = (metres - (y - centre.y)) * (metres + (y - centre.y));
                if (square < 0) continue;
                take(centre.x - std::sqrt(square));
                take(centre.x + std::sqrt(square));
            }
            for (std::size_t i = 0; i < strip.size(); ++i) {
                const Vertex next = strip[(i + 1) % strip.size()];
                if ((strip[i].y <= y) != (next.y <= y)) take(x_at(y, strip[i], next));
            }
            if (reach.low <= reach.high) add(row, plant_from(reach.low), plant_from(reach.high));
        }
    }

    void add(std::int64_t row, std::int64_t first, std::int64_t end) {
        if (first >= end) return;
        stretches_.push_back({row, first, end});
        if (stretches_.size() > 2 * joined_ + 100'000) join_stretches();
    }

    void join_stretches() {
        std::ranges::sort(stretches_, {}, [](Stretch one) {
            return std::pair{one.row, one.first};
        });
        joined_ = 0;
        for (const Stretch next : stretches_) {
            Stretch* last = joined_ > 0 ? &stretches_[joined_ - 1] : nullptr;
            if (last && last->row == next.row && last->end >= next.first) {
                last->end = std::max(last->end, next.end);
            } else {
                stretches_[joined_++] = next;
            }
        }
        stretches_.resize(joined_);
        require_few(joined_);
    }

    Field field_;
    std::vector<Stretch> stretches_;
    std::size_t joined_ = 0;  // the number of stretches after the last `join_stretches`
};

}  // namespace padi::detail
