#pragma once

#include <padi/detail/format.hpp>
#include <padi/engine/zones/zone_map.hpp>
#include <padi/io/geojson.hpp>
#include <padi/scenario/settings.hpp>

#include <optional>
#include <string>
#include <vector>

// Turns a scenario's boundary and zones into the field's own metres. What is refused throws
// InvalidInput.
namespace padi::scenarios {

/// Replaces the names of GeoJSON files by their polygons, so that each is read once.
inline void read_outlines(Settings& scenario) {
    const auto read = [&](OutlineValue& value, std::string_view feature, std::string_view key) {
        const auto* path = std::get_if<std::filesystem::path>(&value);
        if (!path) return;
        scenario.other_files.push_back(*path);
        value = detail::geojson::read_outline(scenario.other_files.back(), feature, key);
    };
    read(scenario.boundary, scenario.feature, "field.feature");
    for (ScenarioZone& zone : scenario.zones)
        read(zone.polygon, std::exchange(zone.feature, {}), "zone.feature");
}

/// Without a boundary, a zone's polygon must be in the field's metres already.
inline Zone placed(const ScenarioZone& given, const std::optional<Georeference>& map) {
    Zone zone = given.zone;
    const Outline* outline = std::get_if<Outline>(&given.polygon);
    if (!outline) return zone;
    try {
        if (!map && outline->epsg != 0)
            refuse("it is on a map, so the field needs a field.boundary");
        zone.polygon = map ? map->in_field(*outline) : outline->polygons;
    } catch (const InvalidInput& refusal) {
        refuse("the polygon of zone \"", zone.name, "\": ", refusal.what());
    }
    return zone;
}

/// Sets the parameters' boundary and zones, and with a boundary the field's size.
inline std::optional<Georeference> place_field(Settings& scenario) {
    read_outlines(scenario);
    Parameters& parameters = scenario.parameters;
    std::optional<Georeference> map;
    parameters.boundary.clear();
    if (const Outline* boundary = std::get_if<Outline>(&scenario.boundary)) {
        map.emplace(*boundary, scenario.row_bearing).set_size(parameters.field);
        parameters.boundary = map->in_field(*boundary);
    }
    parameters.zone.clear();
    for (const ScenarioZone& zone : scenario.zones) parameters.zone.push_back(placed(zone, map));
    return map;
}

inline void notice_empty_zones(const Parameters& parameters, const detail::ZoneMap& map,
                               std::vector<std::string>& notices) {
    std::size_t number = 0;
    for (const Zone& zone : parameters.zone) {
        if (map.plants_in(++number) > 0) continue;
        notices.push_back(join(
            "zone \"", zone.name,
            "\" has no plant: it lies outside the field, between the plants or under later zones"));
    }
    for (const Zone& zone : parameters.zone) {
        if (zone.infective_fraction > 0 && zone.aphids == 0)
            notices.push_back(join("in zone \"", zone.name,
                                   "\", infective_fraction has no effect without aphids"));
    }
    if (map.crop_plants() == 0)
        notices.emplace_back("no plant is of the crop, so the columns of plants stay at 0");
}

/// The area of `plants` plants, as "5,501 m²", or in hectares from 1 ha on.
inline std::string area_text(std::int64_t plants, const Field& field) {
    const double area = static_cast<double>(plants) * field.plant_spacing * field.row_spacing;
    return area < 10'000 ? detail::readable(area) + " m²" : detail::readable(area / 10'000) + " ha";
}

}  // namespace padi::scenarios
