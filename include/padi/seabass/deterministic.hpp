#pragma once

#include <padi/detail/key.hpp>
#include <padi/seabass/census.hpp>
#include <padi/seabass/climate.hpp>
#include <padi/seabass/detail/expected_stock.hpp>
#include <padi/seabass/detail/rules.hpp>
#include <padi/seabass/detail/water.hpp>
#include <padi/seabass/parameters.hpp>

#include <stdexcept>
#include <vector>

namespace padi::seabass {

/// A simulator of the limit of `Stochastic` for many fish, which follows the expected number of
/// fish with each burden. A step takes time in proportion to `classes` × `lethal`^1.5, whatever the
/// number of fish. A copy carries on exactly as its source would.
class Deterministic {
public:
    /// Makes a farm whose fish are all free of parasites. The seed and the replicate are not used.
    /// Throws InvalidInput if `validate` refuses the parameters.
    explicit Deterministic(const Parameters& parameters)
        : farm_{detail::seabass::validated(parameters)}, stock_{farm_} {
        census_.hosts = farm_.hosts;
    }

    /// Advances two days in water of this `temperature`, and returns the expected counts. Throws
    /// InvalidInput, and changes nothing, unless the temperature is from −90 to 60 °C. Throws
    /// std::logic_error if the simulator was moved from.
    Census step(double temperature) {
        using namespace detail::seabass;
        if (stock_.burdens().empty()) throw std::logic_error{"the farm was moved from"};
        detail::require("temperature", temperature, detail::temperatures);

        const double recruited = water_.step(farm_, census_, temperature, MeanDraws{});
        const double overwhelmed = stock_.recruit(recruited, Attraction{farm_});
        const double host_deaths = overwhelmed + stock_.kill_hosts(farm_);
        stock_.thin_and_age(parasite_survival(farm_, temperature));

        const double hosts = stock_.hosts();
        const double parasites = stock_.parasites();
        census_ = {.day = census_.day + days_per_step,
                   .temperature = temperature,
                   .hosts = hosts,
                   .parasites = parasites,
                   .adults = stock_.adults(),
                   .eggs = water_.eggs(),
                   .recruited = recruited,
                   .host_deaths = host_deaths,
                   .dispersion = dispersion(hosts, parasites, stock_.squared_burdens())};
        return census_;
    }

    /// Returns the expected number of living fish with 0, 1, … `lethal` − 1 parasites.
    std::vector<double> burdens() const { return stock_.burdens(); }

private:
    Parameters farm_;
    Census census_;
    detail::seabass::Water water_;
    detail::seabass::ExpectedStock stock_;
};

}  // namespace padi::seabass
