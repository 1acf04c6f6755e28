// The baseline for padi's speed: the aphid model of docs/model.md as a competent programmer would
// write it in an afternoon. It has one pre-sized array of records, a bit for each plant, a fast
// scalar generator and one thread. It is also a second opinion on the results. It shares no code
// with padi, and does not follow its style.
//
//   g++ -std=c++20 -O3 -march=native bench/plain.cpp -o plain
//   ./plain side=1000 seed=1 dispersal=neighbour temperatures=10,11.5,9 > daily.csv
//
// NOLINTBEGIN: it is kept as it was measured
#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <cstdio>
#include <map>
#include <sstream>
#include <string>
#include <vector>

struct Xoshiro {
    std::array<uint64_t, 4> s;
    explicit Xoshiro(uint64_t seed) {
        for (auto& word : s) {
            uint64_t z = seed += 0x9e3779b97f4a7c15;
            z = (z ^ (z >> 30)) * 0xbf58476d1ce4e5b9;
            z = (z ^ (z >> 27)) * 0x94d049bb133111eb;
            word = z ^ (z >> 31);
        }
    }
    double uniform() {
        const uint64_t sum = s[0] + s[3], out = ((sum << 23) | (sum >> 41)) + s[0], t = s[1] << 17;
        s[2] ^= s[0], s[3] ^= s[1], s[1] ^= s[2], s[0] ^= s[3], s[2] ^= t;
        s[3] = (s[3] << 45) | (s[3] >> 19);
        return double(int64_t(out >> 11)) * 0x1p-53;
    }
};

enum Stage : uint8_t { nymph, wingless, winged };
enum Virus : uint8_t { healthy, incubating, infective };
struct Aphid {
    float age;
    int plant;
    Stage stage;
    Virus virus;
    uint8_t wait;
};

int main(int argc, char** argv) {
    std::map<std::string, std::string> args{{"side", "1000"},
                                            {"width", "0"},
                                            {"height", "0"},
                                            {"seed", "1"},
                                            {"first_day", "70"},
                                            {"last_day", "100"},
                                            {"temperatures", "10"},
                                            {"per_plant_per_day", "0.002"},
                                            {"immigration_days", "4"},
                                            {"immigrant_age", "0.5"},
                                            {"infective_fraction", "0.1"},
                                            {"base_temperature", "4"},
                                            {"upper_temperature", "26"},
                                            {"nymph_degree_days", "111"},
                                            {"adult_degree_days", "69"},
                                            {"births_per_degree_day", "0.234"},
                                            {"move_probability", "0.05"},
                                            {"dispersal", "neighbour"},
                                            {"along", "0.3"},
                                            {"across", "0.1"},
                                            {"diagonal", "0.05"},
                                            {"plant_incubation_days", "4"},
                                            {"aphid_incubation_days", "2"}};
    for (int i = 1; i < argc; ++i) {
        const std::string arg = argv[i], key = arg.substr(0, arg.find('='));
        if (!args.count(key) || key == arg)
            return std::fprintf(stderr, "bad argument %s\n", argv[i]), 2;
        args[key] = arg.substr(key.size() + 1);
    }
    auto number = [&](const char* key) { return std::stod(args.at(key)); };
    const int width = number("width") ? number("width") : number("side");
    const int height = number("height") ? number("height") : number("side");
    const int plants = width * height, first = number("first_day"), last = number("last_day");
    const int plant_days = number("plant_incubation_days"),
              aphid_days = number("aphid_incubation_days");
    const double move = number("move_probability"),
                 infective_fraction = number("infective_fraction");
    const float immigrant_age = number("immigrant_age");
    const bool anywhere = args["dispersal"] == "uniform";
    std::vector<double> temperatures;  // the last one repeats
    std::istringstream list(args["temperatures"]);
    for (std::string item; std::getline(list, item, ',');) temperatures.push_back(std::stod(item));

    const int dx[8] = {-1, 1, 0, 0, -1, 1, -1, 1}, dy[8] = {0, 0, -1, 1, -1, -1, 1, 1};
    double below[8], total = 0;
    for (int k = 0; k < 8; ++k)
        below[k] = total += number(k < 2 ? "along" : k < 4 ? "across" : "diagonal");

    Xoshiro random{uint64_t(number("seed"))};
    std::vector<Aphid> aphids;
    aphids.reserve(plants);
    std::vector<bool> infected(plants), bitten(plants);
    std::vector<std::vector<int>> ring(plant_days);
    long plants_infected = 0, plants_bitten = 0;

    std::puts(
        "day,nymphs,wingless,winged,aphids,aphids_incubating,aphids_infective,"
        "births,deaths,emigrants,plants_incubating,plants_infected");
    for (int day = first; day <= last; ++day) {
        if (day - first < number("immigration_days"))
            for (long n = std::lround(number("per_plant_per_day") * plants); n > 0; --n)
                aphids.push_back({immigrant_age, int(random.uniform() * plants), winged,
                                  random.uniform() < infective_fraction ? infective : healthy, 0});

        const double temperature =
            temperatures[std::min<size_t>(day - first, temperatures.size() - 1)];
        const double heat = std::max(
            0.0, std::min(temperature, number("upper_temperature")) - number("base_temperature"));
        const float nymph_rate = std::min(1.0, heat / number("nymph_degree_days"));
        const float adult_rate = std::min(1.0, heat / number("adult_degree_days"));
        const double fecundity = heat * number("births_per_degree_day"),
                     no_birth = std::exp(-fecundity);

        auto& due = ring[(day - first) % plant_days];
        for (int plant : due) infected[plant] = true;
        plants_infected += due.size();
        due.clear();

        long stages[3] = {}, viruses[3] = {}, births = 0, deaths = 0, emigrants = 0;
        size_t kept = 0;
        for (size_t i = 0; i < aphids.size();
             ++i) {  // newborns join the end and get their turn today
            Aphid a = aphids[i];
            a.age += a.stage == nymph ? nymph_rate : adult_rate;
            if (a.age > 1) {
                if (a.stage != nymph) {
                    ++deaths;
                    continue;
                }
                a.stage = wingless, a.age = 0;
            }
            if (a.stage != nymph) {
                double u = random.uniform(), mass = no_birth;
                for (int k = 1; u >= mass && mass > 0; u -= mass, mass *= fecundity / k++, ++births)
                    aphids.push_back({0, a.plant, nymph, healthy, 0});
            }
            if (random.uniform() < move) {
                if (anywhere) {
                    a.plant = int(random.uniform() * plants);
                } else {
                    const double u = random.uniform() * total;
                    int k = 0;
                    for (int j = 0; j < 7; ++j) k += u >= below[j];
                    const int x = a.plant % width + dx[k], y = a.plant / width + dy[k];
                    if (x < 0 || x >= width || y < 0 || y >= height) {
                        ++emigrants;
                        continue;
                    }
                    a.plant = y * width + x;
                }
            }
            if (a.virus == incubating && --a.wait == 0) a.virus = infective;
            if (a.virus == infective && !bitten[a.plant])
                bitten[a.plant] = true, due.push_back(a.plant);
            if (a.virus == healthy && infected[a.plant]) a.virus = incubating, a.wait = aphid_days;
            ++stages[a.stage], ++viruses[a.virus];
            aphids[kept++] = a;
        }
        aphids.resize(kept);
        plants_bitten += due.size();
        std::printf("%d,%ld,%ld,%ld,%zu,%ld,%ld,%ld,%ld,%ld,%ld,%ld\n", day, stages[nymph],
                    stages[wingless], stages[winged], kept, viruses[incubating], viruses[infective],
                    births, deaths, emigrants, plants_bitten - plants_infected, plants_infected);
    }
}
// NOLINTEND
