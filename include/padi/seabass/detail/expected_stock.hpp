#pragma once

#include <padi/detail/unfused.hpp>
#include <padi/seabass/detail/band.hpp>
#include <padi/seabass/detail/rules.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <numeric>
#include <span>
#include <utility>
#include <vector>

namespace padi::detail::seabass {

/// The hosts in the limit of many: for each burden p, the expected hosts N(p) and the expected
/// parasites M(p, k) of each class on them. Each event spreads every burden over a band of others.
class ExpectedStock {
public:
    explicit ExpectedStock(const Parameters& farm)
        : now_{static_cast<std::size_t>(farm.lethal), static_cast<std::size_t>(farm.classes)},
          next_{now_} {
        now_.hosts[0] = farm.hosts;
    }

    /// The expected number of hosts with each burden, N(p).
    const std::vector<double>& burdens() const { return now_.hosts; }

    double hosts() const { return sum(now_.hosts); }
    double adults() const { return sum(now_.classes.back()); }
    double parasites() const {
        return sum_over_hosts([](double burden) { return burden; });
    }
    double squared_burdens() const {
        return sum_over_hosts([](double burden) { return burden * burden; });
    }

    /// Each host gains a Poisson number of larvae. Returns the hosts that reach the lethal burden.
    double recruit(double larvae, Attraction attraction) {
        const double total_pull = attraction.of(hosts(), squared_burdens());
        double dead = 0;
        move_each_burden([&](std::size_t burden, double hosts) {
            const std::size_t room = now_.hosts.size() - burden;
            const double gain =
                larvae * attraction.of(1, static_cast<double>(burden * burden)) / total_pull;
            if (!may_stay_below(gain, room)) {
                dead += hosts;
                return;
            }
            band_.set_poisson(gain);
            const std::size_t fitting =
                std::min(band_.chances().size(), room - std::min(room, band_.first()));
            const std::span<const double> chances = band_.chances().first(fitting);
            dead += unfused_product(hosts, sum(band_.chances().subspan(fitting)));

            const std::size_t first = burden + band_.first();
            spread(hosts, chances, next_.hosts, first);
            spread(hosts, chances_times_counts().first(fitting), next_.classes.front(), first);
            for (std::size_t age = 1; age < now_.classes.size(); ++age) {
                spread(now_.classes[age][burden], chances, next_.classes[age], first);
            }
        });
        return dead;
    }

    /// Returns the hosts that die.
    double kill_hosts(const Parameters& farm) {
        double dead = 0;
        for (std::size_t burden = 0; burden < now_.hosts.size(); ++burden) {
            const double survival = host_survival(farm, static_cast<int>(burden));
            dead += unfused_product(now_.hosts[burden], 1 - survival);
            now_.hosts[burden] *= survival;
            for (std::vector<double>& parasites : now_.classes) parasites[burden] *= survival;
        }
        return dead;
    }

    /// Death ignores age, so a host that goes from p to p′ keeps p′ / p of each class.
    void thin_and_age(double survival) {
        const std::size_t adult = now_.classes.size() - 1;
        move_each_burden([&](std::size_t burden, double hosts) {
            band_.set_binomial(static_cast<int>(burden), survival);
            spread(hosts, band_.chances(), next_.hosts, band_.first());
            if (burden == 0) return;
            const std::span<const double> survivors = chances_times_counts();
            now_.classes[adult - 1][burden] += now_.classes[adult][burden];
            for (std::size_t age = 0; age < adult; ++age) {
                const double share = now_.classes[age][burden] / static_cast<double>(burden);
                spread(share, survivors, next_.classes[age + 1], band_.first());
            }
        });
    }

private:
    /// Expected numbers below this are dropped, long before they become subnormal and slow.
    static constexpr double negligible = 1e-30;

    struct ByBurden {
        ByBurden(std::size_t lethal, std::size_t ages) : hosts(lethal), classes(ages, hosts) {}

        std::vector<double> hosts;
        std::vector<std::vector<double>> classes;  ///< youngest first, each by burden
    };

    /// Calls `move(burden, hosts)` for each burden, which must add the new state of those hosts to
    /// `next_`. Then `next_` becomes the current state.
    template <class Move>
    void move_each_burden(const Move& move) {
        std::fill(next_.hosts.begin(), next_.hosts.end(), 0.0);
        for (std::vector<double>& row : next_.classes) std::fill(row.begin(), row.end(), 0.0);
        for (std::size_t burden = 0; burden < now_.hosts.size(); ++burden) {
            if (now_.hosts[burden] >= negligible) move(burden, now_.hosts[burden]);
        }
        std::swap(now_, next_);
    }

    /// Adds `amount` × `weights` to `row`, from `first` on. Most of a step is spent here.
    static void spread(double amount, std::span<const double> weights, std::span<double> row,
                       std::size_t first) {
        if (amount < negligible) return;
        for (std::size_t index = 0; index < weights.size(); ++index) {
            row[first + index] += unfused_product(amount, weights[index]);
        }
    }

    /// Returns false only if a Poisson count with this `mean` has a chance under e⁻⁵⁰ of being
    /// below `limit` (Chernoff's bound). Skipping that case keeps a band short however many larvae
    /// come.
    static bool may_stay_below(double mean, std::size_t limit) {
        return mean - static_cast<double>(limit) < 10 * std::sqrt(mean);
    }

    std::span<const double> chances_times_counts() {
        weighted_.assign(band_.chances().begin(), band_.chances().end());
        auto count = static_cast<int>(band_.first());
        for (double& chance : weighted_) chance *= count++;
        return weighted_;
    }

    static double sum(std::span<const double> values) {
        return std::accumulate(values.begin(), values.end(), 0.0);
    }

    template <class Value>
    double sum_over_hosts(const Value& value) const {
        double total = 0;
        for (std::size_t burden = 0; burden < now_.hosts.size(); ++burden) {
            total += unfused_product(now_.hosts[burden], value(static_cast<double>(burden)));
        }
        return total;
    }

    ByBurden now_;
    ByBurden next_;
    Band band_{1e-16};
    std::vector<double> weighted_;
};

}  // namespace padi::detail::seabass
