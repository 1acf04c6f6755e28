#pragma once

#include <padi/aphid.hpp>
#include <padi/engine/tiling.hpp>
#include <padi/engine/zones/validate.hpp>
#include <padi/parameter_keys.hpp>

#include <array>
#include <cstddef>
#include <optional>
#include <string_view>
#include <utility>
#include <vector>

namespace padi::detail {

inline constexpr std::array<std::string_view, 3> edges_names{"absorb", "reflect", "wrap"};
inline constexpr std::array<std::string_view, 2> draws_names{"per-aphid", "per-event"};

template <class Number>
void check(const Key& key, Number value) requires std::is_arithmetic_v<Number> {
    require(key.name, value, key.range);
}

inline void check(const Key& key, Edges edges) {
    require(key.name, static_cast<int>(edges), {0, edges_names.size() - 1});
}

inline void check(const Key& key, Draws draws) {
    require(key.name, static_cast<int>(draws), {0, draws_names.size() - 1});
}

inline void check(const Key& key, const Curve& curve) {
    if (curve.points().empty()) refuse(key.name, " is a curve that was moved from");
    for (const Curve::Point& point : curve.points()) {
        if (!key.axis.range.holds(point.temperature))
            require(join(key.name, "'s ", key.axis.name), point.temperature, key.axis.range);
        check(key, point.value);
    }
}

inline void check(const Key& key, const std::vector<TrapCatch>& trap) {
    for (std::size_t i = 0; i < trap.size(); ++i) {
        require("a day of immigration.trap", trap[i].day, {-max_day, max_day});
        require("a count of immigration.trap", trap[i].count, key.range);
        if (i > 0 && trap[i].day <= trap[i - 1].day)
            refuse(key.name, ": its days must rise, but ", trap[i].day, " follows ",
                   trap[i - 1].day);
    }
}

inline void check(const Key&, const Spray& spray) {
    require("spray.day", spray.day, {-max_day, max_day});
    require("spray.kill", spray.kill, chances);
    require("spray.days", spray.days, spray_days);
}

// Polygons and zones can be checked only against the field, which `check_zones` does.
inline void check(const Key&, const Polygon&) {}
inline void check(const Key&, const Zone&) {}

template <class T>
void check(const Key& key, const std::optional<T>& value) {
    if (value) check(key, *value);
}

template <class T>
void check(const Key& key, const std::vector<T>& values) {
    for (const T& value : values) check(key, value);
}

inline void check_size(const Field& field) {
    const std::string size =
        join("field.width × field.height = ", field.width, " × ", field.height);
    if (static_cast<double>(field.plants()) > max_plants) {
        throw InvalidInput{join(size, " is too large: allowed up to ", max_plants, " plants")};
    }
    if (Tiling{field}.tiles() > Tiling::max_tiles) {
        throw InvalidInput{join("field.tile = ", field.tile, " is too small for ", size,
                                ": allowed up to ", Tiling::max_tiles, " tiles")};
    }
}

/// Throws InvalidInput for a value out of range, or for values that contradict each other.
inline void validate(const Parameters& parameters) {
    for_each_key(parameters, [](const Key& key, const auto& value) { check(key, value); });
    check_size(parameters.field);
    check_zones(parameters);
    const AphidBiology& aphid = parameters.aphid;
    const double most_heat = aphid.upper_temperature - aphid.base_temperature;
    if (most_heat <= 0) {
        throw InvalidInput{
            join("aphid.upper_temperature = ", aphid.upper_temperature,
                 " must be above aphid.base_temperature = ", aphid.base_temperature)};
    }
    if (!aphid.fecundity && most_heat * aphid.births_per_degree_day > fecundities.high) {
        throw InvalidInput{join("aphid.births_per_degree_day = ", aphid.births_per_degree_day,
                                " is out of range: allowed 0 to ", fecundities.high / most_heat,
                                ", which is ", fecundities.high, " births on the warmest day")};
    }
}

/// Throws InvalidInput if `next` changes a setting on which the state of a run is built. `done` is
/// the number of days already run. The crop's settings may change until it is sown.
inline void check_fixed(const Parameters& now, const Parameters& next, int done) {
    check_zones_fixed(now, next);
    const auto is_sown = [done](const Crop& crop) {
        return done > 0 && crop.sown.value_or(done) < done;
    };
    const bool sown = is_sown(now.crop) || is_sown(next.crop);
    if (sown && now.crop.sown != next.crop.sown)
        refuse("crop.sown cannot change to or from a day that the run has passed");
    const auto fixed_values = [sown](const Parameters& parameters) {
        std::vector<std::pair<std::string_view, double>> values;
        for_each_key(parameters, [&]<class T>(const Key& key, [[maybe_unused]] const T& value) {
            if constexpr (std::is_arithmetic_v<T>) {
                if (key.fixed && (sown || key.needs.empty()))
                    values.emplace_back(key.name, static_cast<double>(value));
            }
        });
        return values;
    };
    const auto was = fixed_values(now);
    const auto wanted = fixed_values(next);
    for (std::size_t i = 0; i < was.size(); ++i) {
        if (was[i].second == wanted[i].second) continue;
        refuse(was[i].first, " is fixed for a run: it cannot change from ", was[i].second, " to ",
               wanted[i].second);
    }
}

inline void validate(Position position, const Field& field) {
    if (!field.contains(position)) {
        throw InvalidInput{join("position (", position.x, ", ", position.y, ") is outside the ",
                                field.width, " × ", field.height, " field")};
    }
}

inline void validate(const Aphid& aphid, const Field& field) {
    validate(aphid.position, field);
    require("an aphid's age", aphid.age, {0, 1});
    require("an aphid's stage", static_cast<int>(aphid.stage), {0, 2});
    require("an aphid's virus", static_cast<int>(aphid.virus), {0, 2});
    if (aphid.wings && aphid.stage != Stage::nymph)
        refuse("an aphid's wings are for a nymph: an adult's stage says whether it is winged");
    if (aphid.virus == Virus::incubating) {
        require("an incubating aphid's incubation", aphid.incubation, {1, max_incubation});
    } else {
        require("a healthy or infective aphid's incubation", aphid.incubation, {0, 0});
    }
}

}  // namespace padi::detail
