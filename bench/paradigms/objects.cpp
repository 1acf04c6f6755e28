// The papers' scenario in the object-oriented design of Barnes and Hopkins (2001, section 7):
// a Field of Plants that own their Aphids, a Climate, and the state pattern for life stages.
//
//   echo SIDE SEED RUNS | objects full|partial

#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <deque>
#include <iostream>
#include <memory>
#include <optional>
#include <random>
#include <string_view>
#include <utility>
#include <vector>

namespace {

constexpr int first_day = 70;
constexpr int last_day = 100;
constexpr int immigration_days = 4;
constexpr double immigrants_per_plant = 0.002;
constexpr double infective_fraction = 0.1;
constexpr double move_probability = 0.05;
constexpr int plant_incubation_days = 4;
constexpr int aphid_incubation_days = 2;

class Random {
public:
    explicit Random(std::uint64_t seed) : engine_{seed} {}

    double uniform() {
        return static_cast<double>(static_cast<std::int64_t>(engine_() >> 11)) * 0x1p-53;
    }

private:
    std::mt19937_64 engine_;
};

/// A day's rates, from its mean temperature.
class Climate {
public:
    explicit Climate(double celsius) : heat_{std::fmax(0, std::fmin(celsius, 26) - 4)} {}

    float nymph_ageing() const { return nymph_ageing_; }
    float adult_ageing() const { return adult_ageing_; }

    /// A Poisson number, by inversion.
    int litter(Random& random) const {
        int born = 0;
        double left = random.uniform();
        for (double mass = no_birth_; left >= mass && mass > 0; mass *= fecundity_ / ++born) {
            left -= mass;
        }
        return born;
    }

private:
    double heat_;
    float nymph_ageing_ = static_cast<float>(heat_ / 111);
    float adult_ageing_ = static_cast<float>(heat_ / 69);
    double fecundity_ = 0.234 * heat_;
    double no_birth_ = std::exp(-fecundity_);
};

struct Report {
    std::int64_t nymphs = 0, wingless = 0, winged = 0, aphids_incubating = 0, aphids_infective = 0;
    std::int64_t births = 0, deaths = 0, emigrants = 0, plants_incubating = 0, plants_infected = 0;
};

/// The virus in a plant or an aphid.
class Infection {
public:
    bool incubating() const { return days_left_ > 0; }
    bool infectious() const { return caught_ && days_left_ == 0; }

    void catch_virus(int incubation_days) {
        if (!std::exchange(caught_, true)) days_left_ = incubation_days;
    }
    void pass_day() {
        if (incubating()) --days_left_;
    }

private:
    bool caught_ = false;
    int days_left_ = 0;
};

class LifeStage {
public:
    virtual ~LifeStage() = default;
    virtual float ageing(const Climate& climate) const = 0;
    virtual int litter(const Climate& climate, Random& random) const = 0;
    virtual std::unique_ptr<LifeStage> next() const = 0;  ///< none if death comes next
    virtual void count_in(Report& report) const = 0;
};

class Adult : public LifeStage {
    float ageing(const Climate& climate) const override { return climate.adult_ageing(); }
    int litter(const Climate& climate, Random& random) const override {
        return climate.litter(random);
    }
    std::unique_ptr<LifeStage> next() const override { return nullptr; }
};

class Winged final : public Adult {
    void count_in(Report& report) const override { ++report.winged; }
};

class Wingless final : public Adult {
    void count_in(Report& report) const override { ++report.wingless; }
};

class Nymph final : public LifeStage {
    float ageing(const Climate& climate) const override { return climate.nymph_ageing(); }
    int litter(const Climate&, Random&) const override { return 0; }
    std::unique_ptr<LifeStage> next() const override { return std::make_unique<Wingless>(); }
    void count_in(Report& report) const override { ++report.nymphs; }
};

/// The state pattern's context: what depends on the life stage is left to that object.
class Aphid {
public:
    static Aphid newborn() { return {std::make_unique<Nymph>(), 0}; }
    static Aphid immigrant(bool infective) {
        Aphid aphid{std::make_unique<Winged>(), 0.5F};
        if (infective) aphid.virus_.catch_virus(0);
        return aphid;
    }

    /// Returns whether it is still alive.
    bool grow_older(const Climate& climate) {
        age_ += stage_->ageing(climate);
        if (age_ > 1) {
            stage_ = stage_->next();
            age_ = 0;
        }
        return stage_ != nullptr;
    }

    int litter(const Climate& climate, Random& random) const {
        return stage_->litter(climate, random);
    }

    void feed_on(Infection& plant) {
        virus_.pass_day();
        if (virus_.infectious()) plant.catch_virus(plant_incubation_days);
        if (plant.infectious()) virus_.catch_virus(aphid_incubation_days);
    }

    void count_in(Report& report) const {
        stage_->count_in(report);
        report.aphids_incubating += virus_.incubating();
        report.aphids_infective += virus_.infectious();
    }

private:
    Aphid(std::unique_ptr<LifeStage> stage, float age) : stage_{std::move(stage)}, age_{age} {}

    std::unique_ptr<LifeStage> stage_;
    float age_;
    Infection virus_;
};

struct Mover {
    int from;
    Aphid aphid;
};

class Plant {
public:
    explicit Plant(int place) : place_{place} {}

    void receive(Aphid aphid) { aphids_.push_back(std::move(aphid)); }
    void receive_and_feed(Aphid aphid) { aphids_.emplace_back(std::move(aphid)).feed_on(virus_); }

    /// Newborns join the end, and so have their turn today.
    void live_day(const Climate& climate, Random& random, std::vector<Mover>& movers,
                  Report& report) {
        virus_.pass_day();
        std::ptrdiff_t staying = 0;
        for (std::size_t turn = 0; turn < aphids_.size(); ++turn) {
            Aphid aphid = std::move(aphids_[turn]);
            if (!aphid.grow_older(climate)) {
                ++report.deaths;
                continue;
            }
            for (int left = aphid.litter(climate, random); left > 0; --left, ++report.births) {
                receive(Aphid::newborn());
            }
            if (random.uniform() < move_probability) {
                movers.push_back({place_, std::move(aphid)});
            } else {
                aphid.feed_on(virus_);
                aphids_.begin()[staying++] = std::move(aphid);
            }
        }
        aphids_.erase(aphids_.begin() + staying, aphids_.end());
    }

    void count_in(Report& report) const {
        report.plants_incubating += virus_.incubating();
        report.plants_infected += virus_.infectious();
        for (const Aphid& aphid : aphids_) aphid.count_in(report);
    }

private:
    int place_;
    Infection virus_;
    std::vector<Aphid> aphids_;
};

/// With `on_demand`, a plant is made when the first aphid lands on it (the paper's section 7.2).
class Field {
public:
    Field(int side, bool on_demand) : side_{side}, grid_(static_cast<std::size_t>(side * side)) {
        for (int place = 0; place < side * side && !on_demand; ++place) plant_at(place);
    }

    void take_immigrants(Random& random) {
        const int places = side_ * side_;
        for (auto left = std::lround(immigrants_per_plant * places); left > 0; --left) {
            Plant& plant = plant_at(static_cast<int>(random.uniform() * places));
            plant.receive(Aphid::immigrant(random.uniform() < infective_fraction));
        }
    }

    Report live_day(const Climate& climate, Random& random) {
        Report report;
        std::vector<Mover> movers;
        for (Plant& plant : plants_) plant.live_day(climate, random, movers, report);
        for (Mover& mover : movers) {
            if (const std::optional<int> place = neighbour_of(mover.from, random)) {
                plant_at(*place).receive_and_feed(std::move(mover.aphid));
            } else {
                ++report.emigrants;
            }
        }
        for (const Plant& plant : plants_) plant.count_in(report);
        return report;
    }

private:
    Plant& plant_at(int place) {
        Plant*& plant = grid_[static_cast<std::size_t>(place)];
        if (!plant) plant = &plants_.emplace_back(place);
        return *plant;
    }

    /// Of 20 equal chances, 6 go each way along the row, 2 each way across and 1 to each corner.
    std::optional<int> neighbour_of(int place, Random& random) const {
        static constexpr std::array dx{-1, -1, -1, -1, -1, -1, 1,  1, 1,  1,
                                       1,  1,  0,  0,  0,  0,  -1, 1, -1, 1};
        static constexpr std::array dy{0, 0, 0,  0,  0, 0, 0,  0,  0, 0,
                                       0, 0, -1, -1, 1, 1, -1, -1, 1, 1};
        const auto step = static_cast<std::size_t>(random.uniform() * 20);
        const int x = place % side_ + dx[step];
        const int y = place / side_ + dy[step];
        if (x < 0 || x >= side_ || y < 0 || y >= side_) return std::nullopt;
        return y * side_ + x;
    }

    int side_;
    std::deque<Plant> plants_;
    std::vector<Plant*> grid_;
};

void print(int day, const Report& r) {
    std::cout << day;
    for (const std::int64_t count :
         {r.nymphs, r.wingless, r.winged, r.nymphs + r.wingless + r.winged, r.aphids_incubating,
          r.aphids_infective, r.births, r.deaths, r.emigrants, r.plants_incubating,
          r.plants_infected}) {
        std::cout << ',' << count;
    }
    std::cout << '\n';
}

}  // namespace

int main(int argc, char** argv) {
    const std::string_view plants = argc == 2 ? argv[1] : "";
    int side = 0;
    int seed = 0;
    int runs = 0;
    if ((plants != "full" && plants != "partial") || !(std::cin >> side >> seed >> runs) ||
        side < 1 || side > 30'000) {
        std::cerr << "usage: echo SIDE SEED RUNS | objects full|partial; SIDE is 1 to 30000\n";
        return 2;
    }
    Random random{static_cast<std::uint64_t>(seed)};
    std::cout << "day,nymphs,wingless,winged,aphids,aphids_incubating,aphids_infective,"
                 "births,deaths,emigrants,plants_incubating,plants_infected\n";
    for (int run = 0; run < runs; ++run) {
        Field field{side, plants == "partial"};
        for (int day = first_day; day <= last_day; ++day) {
            if (day < first_day + immigration_days) field.take_immigrants(random);
            print(day, field.live_day(Climate{10}, random));
        }
    }
}
