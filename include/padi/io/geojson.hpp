#pragma once

#include <padi/detail/decode.hpp>
#include <padi/detail/read_file.hpp>
#include <padi/io/detail/check_outline.hpp>
#include <padi/io/outline.hpp>

#include <nlohmann/json.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <filesystem>
#include <numbers>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

// Unlike the rest of io/, this header needs nlohmann/json.
namespace padi {
namespace detail::geojson {

using Json = nlohmann::json;

inline constexpr int max_nesting = 32;
inline constexpr std::size_t max_bytes = 64'000'000;

inline Json parse_json(std::string_view bytes, std::string_view file) {
    constexpr std::array<std::pair<std::string_view, std::string_view>, 6> others{
        {{{"\0\0\x27\x0A", 4}, "a shapefile"},
         {"SQLite format 3", "a GeoPackage"},
         {"PK\x03\x04", "a zip archive or KMZ; unpack it, and it may be a shapefile or KML"},
         {"<?xml", "KML or other XML"},
         {"<kml", "KML"},
         {"fgb\x03", "FlatGeobuf"}}};
    if (bytes.starts_with("\xEF\xBB\xBF")) bytes.remove_prefix(3);
    for (const auto& [signature, kind] : others) {
        if (bytes.starts_with(signature))
            refuse("this is ", kind, ". padi reads GeoJSON, so convert it with ", conversion(file));
    }
    try {
        return Json::parse(decode(bytes), [](int depth, Json::parse_event_t, Json&) {
            if (depth > max_nesting)
                refuse("its nesting is too deep: allowed ", max_nesting, " levels");
            return true;
        });
    } catch (const Json::exception& error) {
        const std::string_view cause = error.what();
        refuse("this is not JSON: ", valid_utf8(cause.substr(cause.find("] ") + 2, 160)),
               ". Another format is converted with ", conversion(file));
    }
}

/// Null if it has no such member.
inline const Json& member(const Json& object, const char* name) {
    static const Json none;
    return object.is_object() && object.contains(name) ? object[name] : none;
}

inline std::string text_of(const Json& value) {
    return value.is_string() ? value.get<std::string>() : value.dump();
}

inline int system_of(const Json& crs, std::string_view file) {
    if (crs.is_null()) return wgs84;
    const Json& properties = member(crs, "properties");
    const Json& code = member(properties, "code");
    const std::string name = crs.is_string()  ? text_of(crs)
                             : code.is_null() ? text_of(member(properties, "name"))
                                              : "EPSG:" + text_of(code);
    const int epsg = epsg_named(name);
    if (is_in_degrees(epsg) || is_in_metres(epsg) || epsg == web_mercator) return epsg;
    refuse("its coordinate system, ", valid_utf8(name.substr(0, 80)),
           ", is unknown to padi. Convert it with ", conversion(file));
}

inline std::vector<Vertex> ring_of(const Json& positions) {
    std::vector<Vertex> ring;
    for (const Json& position : positions) {
        if (!position.is_array() || position.size() < 2 || !position[0].is_number() ||
            !position[1].is_number())
            refuse("a polygon's coordinates must be rings of [x, y], and it has ",
                   valid_utf8(position.dump().substr(0, 60)));
        ring.push_back({position[0].get<double>(), position[1].get<double>()});
    }
    if (ring.size() > 1 && ring.front() == ring.back()) ring.pop_back();
    return ring;
}

/// Adds a geometry's polygons, and passes over its other parts.
inline void add_polygons(const Json& geometry, std::vector<Polygon>& polygons) {
    const auto add = [&](const Json& rings) {
        Polygon& polygon = polygons.emplace_back();
        for (const Json& ring : rings) polygon.push_back(ring_of(ring));
    };
    const Json& type = member(geometry, "type");
    if (type == "Polygon") add(member(geometry, "coordinates"));
    if (type == "MultiPolygon") std::ranges::for_each(member(geometry, "coordinates"), add);
    if (type != "GeometryCollection") return;
    for (const Json& part : member(geometry, "geometries")) add_polygons(part, polygons);
}

/// "3 (Name=218)", by its number and its first property with a value.
inline std::string feature_text(const Json& features, std::size_t index) {
    for (const auto& [name, value] : member(features[index], "properties").items()) {
        if (value.is_primitive() && !value.is_null())
            return valid_utf8(
                join(index + 1, " (", name.substr(0, 30), "=", text_of(value).substr(0, 30), ")"));
    }
    return join(index + 1);
}

inline std::string listing(const Json& features) {
    constexpr std::size_t most = 40;
    std::string text = feature_text(features, 0);
    for (std::size_t i = 1; i < std::min(features.size(), most); ++i)
        text += join(", ", feature_text(features, i));
    return features.size() > most ? text + ", ..." : text;
}

inline bool has_property(const Json& feature, std::string_view wanted) {
    const auto properties = member(feature, "properties").items();
    return std::any_of(properties.begin(), properties.end(), [&](const auto& property) {
        const std::string value = text_of(property.value());
        return value == wanted || join(property.key(), "=", value) == wanted;
    });
}

/// The one that `wanted` names: by a property's value, as NAME=VALUE, or by its number from 1,
/// which may follow a #.
inline std::size_t choose_feature(const Json& features, std::string_view wanted,
                                  std::string_view key) {
    if (features.size() == 1 && wanted.empty()) return 0;
    std::vector<std::size_t> by_value;
    std::size_t by_number = features.size();
    for (std::size_t i = 0; i < features.size(); ++i) {
        if (!wanted.empty() && has_property(features[i], wanted)) by_value.push_back(i);
        if (wanted == join(i + 1) || wanted == join("#", i + 1)) by_number = i;
    }
    const bool numbered = by_number < features.size();
    if (numbered && (by_value.empty() || std::ranges::count(by_value, by_number) > 0))
        return by_number;
    if (!numbered && by_value.size() == 1) return by_value.front();
    if (wanted.empty())
        refuse("it has ", features.size(), " features: set ", key,
               " to a number or a property's value, of ", listing(features));
    if (by_value.empty())
        refuse(key, " = ", wanted, " is none of its features, which are ", listing(features));
    refuse(key, " = ", wanted, " fits both ", feature_text(features, by_value.front()), " and ",
           feature_text(features, numbered ? by_number : by_value[1]),
           ": write it as #NUMBER or NAME=VALUE");
}

/// Web Mercator's metres are true only at the equator, so it is read as degrees.
inline void unproject_mercator(Outline& outline) {
    constexpr double radius = 6'378'137;
    const auto degrees = [](double radians) {
        return std::round(radians * 180 / std::numbers::pi * 1e9) / 1e9;
    };
    outline.epsg = wgs84;
    for (Polygon& polygon : outline.polygons) {
        for (std::vector<Vertex>& ring : polygon) {
            for (Vertex& vertex : ring)
                vertex = {degrees(vertex.x / radius),
                          degrees(std::atan(std::sinh(vertex.y / radius)))};
        }
    }
}

/// `file` and `key` are for the advice in a refusal.
inline Outline parse_outline(std::string_view bytes, std::string_view feature,
                             std::string_view file, std::string_view key) {
    const Json top = parse_json(bytes, file);
    const Json& type = member(top, "type");
    if (!type.is_string() || type == "Topology")
        refuse("this is JSON, but not GeoJSON. Convert it with ", conversion(file));
    const Json alone = type == "FeatureCollection" ? Json{} : Json::array({top});
    const Json& features = type == "FeatureCollection" ? member(top, "features") : alone;
    if (!features.is_array() || features.empty()) refuse("it has no feature");
    const Json& chosen = features[choose_feature(features, feature, key)];
    const Json& geometry =
        member(chosen, "type") == "Feature" ? member(chosen, "geometry") : chosen;

    const Json* crs = &member(top, "crs");
    for (const Json* own : {&member(chosen, "crs"), &member(geometry, "crs")})
        crs = own->is_null() ? crs : own;
    Outline outline{system_of(*crs, file)};
    add_polygons(geometry, outline.polygons);
    if (outline.polygons.empty()) {
        const std::string kind = text_of(member(geometry, "type"));
        refuse("its geometry is ",
               kind.ends_with("Point")        ? "a point"
               : kind.ends_with("LineString") ? "a line"
                                              : "empty or of another kind",
               ", and padi needs a polygon");
    }
    if (outline.epsg == web_mercator) unproject_mercator(outline);
    check_outline(outline);
    return outline;
}

inline Outline read_outline(const std::filesystem::path& path, std::string_view feature,
                            std::string_view key) {
    const std::string bytes = read_file(path, max_bytes, "GeoJSON file");
    try {
        return parse_outline(bytes, feature, path.string(), key);
    } catch (const InvalidInput& refusal) {
        refuse(valid_utf8(path.string()), ": ", refusal.what());
    }
}

}  // namespace detail::geojson

/// Reads the polygons of a GeoJSON file of up to 64 MB. In a file of several features, `feature`
/// names one: by its number from 1, by a property's value, or as NAME=VALUE. Web Mercator is turned
/// into degrees. Throws InvalidInput if the file cannot be read, is not GeoJSON, has an unknown
/// coordinate system, or does not give one feature with a sound polygon.
inline Outline read_geojson(const std::filesystem::path& path, std::string_view feature = {}) {
    return detail::geojson::read_outline(path, feature, "field.feature");
}

/// Does as `read_geojson` for a file whose contents are in `bytes`, and throws as it does.
inline Outline parse_geojson(std::string_view bytes, std::string_view feature = {}) {
    return detail::geojson::parse_outline(bytes, feature, "FILE", "field.feature");
}

}  // namespace padi
