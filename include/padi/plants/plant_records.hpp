#pragma once

#include <padi/plant.hpp>

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

namespace padi {

/// The papers' naive store: two integers for each plant, all looked at every day.
class PlantRecords {
public:
    PlantRecords(std::uint32_t plants, int /*incubation_days*/) : records_(plants) {}

    bool infected(std::uint32_t plant) const {
        return records_[plant].health == PlantHealth::infected;
    }
    bool bitten(std::uint32_t plant) const {
        return records_[plant].health != PlantHealth::healthy;
    }

    void incubate(std::uint32_t plant, int days) {
        records_[plant] = {PlantHealth::incubating, days};
    }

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

    template <class Look>
    void for_each_bitten(Look look) const {
        for (std::uint32_t plant = 0; plant < records_.size(); ++plant) {
            if (bitten(plant)) look(plant, records_[plant].days_left);
        }
    }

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
