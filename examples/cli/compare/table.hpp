#pragma once

#include "plan.hpp"
#include "trial.hpp"

#include <string>
#include <vector>

namespace padi::cli {

struct Contender {
    std::string label;  ///< the layout's name, then "+simd" and "+threads" where they apply
    Trial trial;
    Measurement best;
};

/// The runs on one field with one tile size, which must all reach the same state.
struct Heat {
    Plan plan;
    std::vector<Contender> contenders;

    bool one_state() const;

    /// "500 × 500 plants, tile 256"
    std::string name() const;
};

std::string comparison_csv_header();
std::string comparison_csv(const Heat& heat);

/// The same figures for a reader, and the notes that go under the last of them.
std::string comparison_text(const Heat& heat);
std::string comparison_notes(const std::vector<Heat>& heats);

}  // namespace padi::cli
