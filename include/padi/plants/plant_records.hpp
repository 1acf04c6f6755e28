#pragma once

#include <padi/plant.hpp>

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

namespace padi {

/// The papers' naive `PlantState`: it keeps two integers for each plant, and looks at all of them
/// every day. No member checks a plant's number.
class PlantRecords {
public:
    /// Makes so many healthy `plants`, numbered from 0.
    PlantRecords(std::uint32_t plants, int /*incubation_days*/) : records_(plants) {}

    /// Returns whether the plant is infected.
    bool infected(std::uint32_t plant) const {
        return records_[plant].health == PlantHealth::infected;
    }

    /// Returns whether the plant is incubating or infected.
    bool bitten(std::uint32_t plant) const {
        return records_[plant].health != PlantHealth::healthy;
    }

    /// Makes a healthy plant infected after `days` calls of `ripen`, which must be 1 or more.
    void incubate(std::uint32_t plant, int days) {
        records_[plant] = {PlantHealth::incubating, days};
    }

    /// Lets a day pass, and returns the plants that became infected, in rising order.
    std::vector<std::uint32_t> ripen() {
        std::vector<std::uint32_t> due;
        for (std::uint32_t plant = 0; plant < records_.size(); ++plant) {
            Record& record = records_[plant];
            if (record.health == PlantHealth::incubating && --record.days_left == 0) {
                record.health = PlantHealth::infected;
                due.push_back(plant);
            }
        }
        return due;
    }

    /// Calls `look(plant, days_left)` for each incubating or infected plant, in rising order. An
    /// infected plant has 0 days left.
    template <class Look>
    void for_each_bitten(Look look) const {
        for (std::uint32_t plant = 0; plant < records_.size(); ++plant) {
            if (bitten(plant)) look(plant, records_[plant].days_left);
        }
    }

    /// Overwrites `bits`, setting bit `plant % 32` of word `plant / 32` for each infected plant.
    /// The span must have a bit for every plant.
    void copy_infected(std::span<std::uint32_t> bits) const {
        std::fill(bits.begin(), bits.end(), 0);
        for (std::uint32_t plant = 0; plant < records_.size(); ++plant) {
            if (infected(plant)) bits[plant / 32] |= 1U << plant % 32;
        }
    }

private:
    struct Record {
        PlantHealth health = PlantHealth::healthy;
        std::int32_t days_left = 0;
    };

    std::vector<Record> records_;
};

}  // namespace padi
