#pragma once

#include <padi/experiment/detail/fit/misfit.hpp>
#include <padi/experiment/detail/statistics.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

namespace padi::experiment::detail {

/// A point in the unit cube, with one coordinate for each prior.
using Point = std::vector<double>;

/// One coordinate of each point.
inline std::vector<double> along(const std::vector<Point>& points, std::size_t axis) {
    std::vector<double> values;
    values.reserve(points.size());
    for (const Point& point : points) values.push_back(point[axis]);
    return values;
}

/// Proposes a move for a particle, based on where all the particles are. Half of the proposals are
/// fresh draws from a normal distribution fitted to the particles (Chopin 2002), which can cross a
/// simple posterior in one move. The others step along the difference between two particles (ter
/// Braak 2006), which can also follow a curved posterior.
class Proposals {
public:
    struct Proposal {
        Point point;
        double log_ratio = 0;  ///< log(density of the reverse proposal / density of this one)
    };

    explicit Proposals(std::vector<Point> points) : points_{std::move(points)} {
        constexpr double widening = 1.3;  // widens the variance, so that the tails are proposed too
        std::vector<std::vector<double>> axes;
        for (std::size_t i = 0; i < points_.front().size(); ++i) {
            means_.push_back(mean_of(axes.emplace_back(along(points_, i))));
            Point& row = cholesky_.emplace_back(i + 1);
            for (std::size_t j = 0; j <= i; ++j) {
                double rest = widening * covariance_of(axes[i], axes[j]);
                for (std::size_t k = 0; k < j; ++k) rest = std::fma(-row[k], cholesky_[j][k], rest);
                row[j] = j < i ? rest / cholesky_[j][j] : std::sqrt(std::max(rest, 1e-20));
            }
        }
    }

    Proposal from(const Point& point, Stream& stream) const {
        return stream.below(2) == 0 ? new_draw(point, stream) : step(point, stream);
    }

private:
    Proposal new_draw(const Point& old, Stream& stream) const {
        Proposal proposal{means_};
        Point there(old.size());
        Point back(old.size());
        for (std::size_t i = 0; i < old.size(); ++i) {
            there[i] = standard_normal(stream);
            double rest = old[i] - means_[i];
            for (std::size_t j = 0; j <= i; ++j) {
                proposal.point[i] = std::fma(cholesky_[i][j], there[j], proposal.point[i]);
                rest = std::fma(-cholesky_[i][j], back[j], rest);
            }
            back[i] = rest / cholesky_[i][i];
            proposal.log_ratio =
                std::fma(there[i] - back[i], (there[i] + back[i]) / 2, proposal.log_ratio);
        }
        return proposal;
    }

    Proposal step(Point point, Stream& stream) const {
        const auto count = static_cast<std::uint32_t>(points_.size());
        const Point& head = points_[stream.below(count)];
        const Point& tail = points_[stream.below(count)];
        const double usual = 2.38 / std::sqrt(2 * static_cast<double>(point.size()));
        const double length = usual * std::fma(0.8, stream.uniform(), 0.2);
        for (std::size_t i = 0; i < point.size(); ++i)
            point[i] = std::fma(length, head[i] - tail[i], point[i]);
        return {std::move(point)};
    }

    std::vector<Point> points_;
    Point means_;
    std::vector<Point> cholesky_;  // the lower Cholesky factor of the widened covariance
};

}  // namespace padi::experiment::detail
