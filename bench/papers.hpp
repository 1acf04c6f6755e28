#pragma once

#include <padi/forecast.hpp>
#include <padi/parameters.hpp>

#include <cstdint>
#include <vector>

namespace padi::bench {

/// The papers' scenario on a square field.
struct PapersSeason {
    explicit PapersSeason(std::int64_t side) {
        parameters.field.width = parameters.field.height = side;
        expected = forecast(parameters, temperatures);
    }

    Parameters parameters;
    std::vector<double> temperatures = std::vector<double>(31, 10.0);
    std::vector<double> expected;  ///< aphids on each day; the last has most
};

}  // namespace padi::bench
