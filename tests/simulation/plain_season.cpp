// A whole season against a plain second implementation, which shares only the parameters and
// `Curve` with the library. Its aphids jump to any plant.

#include "support/cases.hpp"
#include "support/fields.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <random>
#include <vector>

namespace padi::test {
namespace {

class PlainSeason {
public:
    PlainSeason(Parameters parameters, unsigned seed)
        : p_{std::move(parameters)},
          random_{seed},
          days_left_(static_cast<std::size_t>(p_.field.plants()), healthy) {}

    Census step(double temperature) {
        today_ = {};
        const bool sown = day_ >= p_.crop.sown;
        const double age = sown ? p_.crop.age + warmth_ : 0;
        const bool emerged = sown && age >= p_.crop.emergence;
        if (sown) warmth_ += std::max(0.0, temperature - p_.crop.base);
        clock_ += p_.virus.pace(temperature);
        passing_ = static_cast<int>(clock_);
        clock_ -= passing_;
        for (int& left : days_left_) {
            if (left > 0) left = std::max(0, left - passing_);
        }
        immigrate(emerged);
        const double spared = emerged && is_sprayed(temperature) ? 1 - p_.spray_rule.kill : 1;
        live(temperature, age, spared);
        for (Insect& aphid : aphids_)
            move_and_feed(aphid, emerged ? p_.crop.susceptibility(age) : 0, p_.crop.damage(age));
        ++day_;
        return census(age);
    }

private:
    static constexpr int healthy = -1;

    struct Insect {
        std::size_t plant;
        float age;
        bool adult;
        bool wings;
        int days_left = healthy;
    };

    bool happens(double chance) { return std::uniform_real_distribution{}(random_) < chance; }
    std::size_t any_plant() {
        return std::uniform_int_distribution<std::size_t>{0, days_left_.size() - 1}(random_);
    }

    void immigrate(bool emerged) {
        const std::vector<TrapCatch>& trap = p_.immigration.trap;
        const double area =
            static_cast<double>(days_left_.size()) * p_.field.plant_spacing * p_.field.row_spacing;
        for (std::size_t i = 0; i < trap.size(); ++i) {
            const int before = i > 0 ? trap[i - 1].day : 2 * trap[0].day - trap[1].day;
            if (day_ > before && day_ <= trap[i].day)
                owed_ += trap[i].count / (trap[i].day - before) * p_.immigration.per_catch * area;
        }
        while (owed_ >= 1) {
            owed_ -= 1;
            if (!emerged) continue;
            aphids_.push_back({any_plant(), 0.5F, true, true,
                               happens(p_.immigration.infective_fraction) ? 0 : healthy});
            ++today_.immigrants;
        }
    }

    bool is_sprayed(double temperature) {
        if (spray_days_ > 0) return spray_days_-- > 0;
        t_sum_ += std::max(0.0, temperature - p_.spray_rule.base);
        if (t_sum_ < p_.spray_rule.degree_days) return false;
        t_sum_ = 0;
        spray_days_ = p_.spray_rule.days;
        return false;
    }

    void live(double temperature, double crop_age, double spared) {
        const Rates rates = rates_at(temperature, p_.aphid);
        std::vector<int> crowds(days_left_.size());
        for (const Insect& aphid : aphids_) ++crowds[aphid.plant];
        std::vector<Insect> next;
        for (Insect aphid : aphids_) {
            const bool survives = happens(spared * rates.survival * p_.crop.survival(crop_age));
            aphid.age +=
                static_cast<float>(aphid.adult ? rates.adult_ageing : rates.nymph_development);
            if (!survives || (aphid.adult && aphid.age > 1)) {
                ++today_.deaths;
            } else if (aphid.age > 1 && aphid.wings) {
                ++today_.flown;
            } else {
                if (aphid.age > 1) aphid = {aphid.plant, 0, true, false, aphid.days_left};
                next.push_back(aphid);
                const int crowd = crowds[aphid.plant];
                const double mean = rates.fecundity * p_.crop.fecundity(crop_age) *
                                    (1 - crowd / p_.aphid.plant_capacity.value_or(1e99));
                for (int left = aphid.adult && mean > 0 ? std::poisson_distribution{mean}(random_)
                                                        : 0;
                     left > 0; --left) {
                    next.push_back({aphid.plant, static_cast<float>(rates.nymph_development), false,
                                    happens(p_.aphid.winged_offspring(crowd))});
                    ++today_.births;
                }
            }
        }
        aphids_ = next;
    }

    void move_and_feed(Insect& aphid, double susceptibility, double damage) {
        if (happens(p_.dispersal.move_probability)) aphid.plant = any_plant();
        if (aphid.days_left > 0) aphid.days_left = std::max(0, aphid.days_left - passing_);
        int& plant = days_left_[aphid.plant];
        if (aphid.days_left == 0 && plant == healthy &&
            happens(p_.virus.inoculation * susceptibility)) {
            plant = p_.virus.plant_incubation_days;
            lost_ += damage;
        } else if (aphid.days_left == healthy && plant == 0 && happens(p_.virus.acquisition)) {
            aphid.days_left = p_.virus.aphid_incubation_days;
        }
    }

    Census census(double crop_age) {
        for (const Insect& aphid : aphids_) {
            ++(aphid.adult ? aphid.wings ? today_.winged : today_.wingless : today_.nymphs);
            today_.nymphs_winged += !aphid.adult && aphid.wings;
            today_.aphids_incubating += aphid.days_left > 0;
            today_.aphids_infective += aphid.days_left == 0;
        }
        for (const int left : days_left_) {
            today_.plants_incubating += left > 0;
            today_.plants_infected += left == 0;
        }
        today_.crop_age = crop_age;
        today_.yield_loss = lost_ / static_cast<double>(days_left_.size());
        return today_;
    }

    Parameters p_;
    std::mt19937_64 random_;
    std::vector<int> days_left_;  // of each plant's incubation
    std::vector<Insect> aphids_;
    Census today_;
    int day_ = 0;
    int passing_ = 0;
    int spray_days_ = 0;
    double warmth_ = 0;
    double clock_ = 0;
    double owed_ = 0;
    double t_sum_ = 0;
    double lost_ = 0;
};

constexpr int season_days = 45;
constexpr std::size_t compared = 14;
using Samples = std::array<std::array<Sample, compared>, season_days>;

void add_season(auto field, Samples& samples) {
    int day = 0;
    for (auto& row : samples) {
        const Census c = field.step(swinging(day++));
        auto* sample = row.data();
        for (const std::int64_t count :
             {c.immigrants, c.nymphs, c.wingless, c.winged, c.nymphs_winged, c.flown, c.births,
              c.deaths, c.aphids_incubating, c.aphids_infective, c.plants_incubating,
              c.plants_infected}) {
            sample++->add(static_cast<double>(count));
        }
        sample[0].add(c.crop_age);
        sample[1].add(c.yield_loss);
    }
}

}  // namespace

TEST_CASE("a whole season agrees with a plain implementation, in the mean of each column and day") {
    Parameters parameters = whole_season();
    parameters.field = {.width = 30, .height = 20, .tile = 16};
    parameters.immigration.per_catch = 0.4321;
    parameters.spray.clear();
    parameters.dispersal = {0.1};
    constexpr unsigned runs = 200;
    Samples plain;
    for (unsigned run = 0; run < runs; ++run) add_season(PlainSeason{parameters, run}, plain);
    CHECK(plain.back()[13].mean() > 0.05);
    CHECK(plain.back()[5].mean() > 1);

    for (const Draws draws : {Draws::per_aphid, Draws::per_event}) {
        parameters.draws = draws;
        Samples own;
        for (parameters.replicate = 0; parameters.replicate < runs; ++parameters.replicate)
            add_season(Simulation<Cohorts, AnyKernel>{parameters, AnyKernel::of(UniformRandom{})},
                       own);
        for (std::size_t cell = 0; cell < season_days * compared; ++cell) {
            INFO("day ", cell / compared, ", column ", cell % compared);
            const Sample& a = own[cell / compared][cell % compared];
            const Sample& b = plain[cell / compared][cell % compared];
            CHECK(std::abs(a.mean() - b.mean()) <=
                  allowed_errors * std::hypot(a.mean_error(), b.mean_error()));
        }
    }
}

}  // namespace padi::test
