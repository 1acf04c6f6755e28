#pragma once

#include <padi/random/stream.hpp>

#include <cmath>
#include <cstdint>

namespace padi::detail {

/// An angle, as its cosine and sine.
struct Direction {
    double cos;
    double sin;
};

/// Von Mises angles about 0, for a concentration κ from 0 (uniform) to 10⁴.
///
/// This is the rejection method of Best and Fisher (1979), with a wrapped Cauchy envelope. A point
/// uniform in a disc, squeezed along y, has half such an angle, so no trigonometry is needed. The
/// point's coordinates are integers, which leaves a compiler nothing to fuse.
class VonMises {
public:
    explicit VonMises(double concentration) : kappa_{concentration < 1e-12 ? 0 : concentration} {
        if (kappa_ == 0) return;
        // Their ρ, rearranged so that a small κ loses no digits.
        const double tau = 1 + std::sqrt(std::fma(2 * kappa_, 2 * kappa_, 1));
        const double rho = 2 * kappa_ / (tau + std::sqrt(2 * tau));
        squeeze_ = (1 - rho) / (1 + rho);
        r_ = std::fma(rho, rho, 1) / (2 * rho);
        spread_ = 1 / kappa_;
    }

    Direction draw(Stream& stream) const {
        for (;;) {
            constexpr std::int64_t radius = 1 << 30;
            const std::int64_t x = (stream() >> 1) - radius;
            const std::int64_t round_y = (stream() >> 1) - radius;
            if (x == 0 || x * x + round_y * round_y >= radius * radius) continue;
            const auto y = static_cast<std::int64_t>(squeeze_ * static_cast<double>(round_y));
            const auto square = static_cast<double>(x * x + y * y);
            const double cos = static_cast<double>(x * x - y * y) / square;
            if (kappa_ == 0 || accepts(cos, stream() * 0x1p-32)) {
                return {cos, static_cast<double>(2 * x * y) / square};
            }
        }
    }

private:
    /// Whether u < c e¹⁻ᶜ. The parabola c (2 − c) lies below that, and mostly settles it.
    bool accepts(double cos, double u) const {
        const double c = (r_ - cos) / spread_;
        return u < c * (2 - c) || u < c * std::exp(1 - c);
    }

    double kappa_;
    double squeeze_ = 1;
    double r_ = 0;
    double spread_ = 0;  // 1 / κ: a quotient, unlike a product, cannot be fused with a sum
};

}  // namespace padi::detail
