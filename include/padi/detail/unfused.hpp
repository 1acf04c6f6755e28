#pragma once

namespace padi::detail {

/// `a * b`, rounded before anything is added to it, so that a sum of such products is the same with
/// and without fused multiply-add: a compiler may fuse the product only with the zero, which
/// changes nothing. `std::fma` is as repeatable, but without `-march` it is a library call, which
/// keeps a loop from being vectorised.
constexpr double unfused_product(double a, double b) {
    return a * b + 0.0;
}

}  // namespace padi::detail
