#pragma once

#include <padi/detail/key.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <initializer_list>
#include <utility>
#include <vector>

namespace padi {

/// A value that depends on temperature, or where a key says so on the crop's age or a plant's
/// aphids: points joined by straight lines, flat beyond the ends.
class Curve {
public:
    struct Point {
        double temperature = 0;  ///< °C, or whatever else the curve is over
        double value = 0;

        bool operator==(const Point&) const = default;
    };

    /// The same value at every temperature.
    Curve(double value) : points_{{0, value}} {}
    Curve(std::initializer_list<Point> points) : Curve{std::vector<Point>{points}} {}

    /// Throws InvalidInput unless there is a point, and each lies beyond the one before.
    explicit Curve(std::vector<Point> points) : points_{std::move(points)} {
        if (points_.empty()) throw InvalidInput{"a curve needs at least one point"};
        for (std::size_t i = 0; i < points_.size(); ++i) {
            const double temperature = points_[i].temperature;
            detail::require("a curve's temperature", temperature, {-273.15, 1e6});
            if (i > 0 && temperature <= points_[i - 1].temperature) {
                throw InvalidInput{detail::join("a curve's temperatures must rise, but ",
                                                temperature, " follows ",
                                                points_[i - 1].temperature)};
            }
        }
    }

    double operator()(double temperature) const {
        const auto above = std::partition_point(points_.begin(), points_.end(), [&](Point point) {
            return point.temperature <= temperature;
        });
        if (above == points_.begin()) return above->value;
        const Point& below = *(above - 1);
        if (above == points_.end()) return below.value;
        const double along =
            (temperature - below.temperature) / (above->temperature - below.temperature);
        // Rounding must not carry a chance past 1 or a rate below 0.
        const auto [least, most] = std::minmax(below.value, above->value);
        return std::clamp(std::fma(along, above->value - below.value, below.value), least, most);
    }

    const std::vector<Point>& points() const { return points_; }
    bool operator==(const Curve&) const = default;

private:
    std::vector<Point> points_;
};

namespace detail {

/// The least and the greatest of a curve's values.
inline Range values_of(const Curve& curve) {
    const auto [least, most] = std::ranges::minmax(curve.points(), {}, &Curve::Point::value);
    return {least.value, most.value};
}

inline bool is_constant(const Curve& curve) {
    const Range values = values_of(curve);
    return values.low == values.high;
}

}  // namespace detail
}  // namespace padi
