#pragma once

#include <padi/detail/key.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <initializer_list>
#include <utility>
#include <vector>

namespace padi {

/// A function made of points joined by straight lines, which is flat beyond the first and the last
/// point. Most curves are over the temperature. A setting whose curve is over something else, such
/// as the crop's age, says so.
class Curve {
public:
    /// One corner of a curve.
    struct Point {
        /// Where the point lies, from −273.15 to 10⁶: in °C, or in the unit of whatever else the
        /// curve is over.
        double temperature = 0;
        /// The curve's value there. The setting that holds the curve decides its unit and range.
        double value = 0;

        /// Two values are equal if all their members are equal.
        bool operator==(const Point&) const = default;
    };

    /// Makes a curve that has this `value` everywhere, so that a number can stand for a curve.
    Curve(double value) : points_{{0, value}} {}

    /// Makes a curve from `{{temperature, value}, ...}`. Throws InvalidInput unless there is at
    /// least one point, and the temperatures are in range and rise strictly.
    Curve(std::initializer_list<Point> points) : Curve{std::vector<Point>{points}} {}

    /// Makes a curve through these `points`. Throws InvalidInput unless there is at least one, and
    /// their temperatures are in range and rise strictly.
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

    /// Returns the curve's value at this `temperature`. The result never lies outside the values of
    /// the points on either side.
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

    /// Returns the points by rising temperature. A curve made from a number has one, at 0. The
    /// reference is valid until the curve is assigned to or destroyed.
    const std::vector<Point>& points() const { return points_; }

    /// Two curves are equal if they have the same points.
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
