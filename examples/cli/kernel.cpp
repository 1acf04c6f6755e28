#include "kernel.hpp"

namespace padi::cli {

Position ChosenKernel::any_destination(Position from, const Field& field, Stream& stream) const {
    return std::visit([&](const auto& chosen) { return chosen.destination(from, field, stream); },
                      kernel);
}

void aim_all(const ChosenKernel& chosen, detail::Movers movers, const Field& field,
             Stream& stream) {
    std::visit([&](const auto& kernel) { aim_all(kernel, movers, field, stream); }, chosen.kernel);
}

}  // namespace padi::cli
