#pragma once

#include <padi/detail/decode.hpp>
#include <padi/detail/key.hpp>

#include <algorithm>
#include <array>
#include <charconv>
#include <string>
#include <string_view>
#include <utility>

// The coordinate systems that padi knows, by their EPSG codes.
namespace padi::detail {

inline constexpr int wgs84 = 4326;
inline constexpr int web_mercator = 3857;

/// Whether the system is WGS 84, or a geographic system within metres of it: ETRS89, NAD83, GDA94,
/// GDA2020, NZGD2000, SIRGAS 2000 or RGF93.
inline bool is_in_degrees(int epsg) {
    return std::ranges::count(std::array{wgs84, 4258, 4269, 4283, 7844, 4167, 4674, 4171}, epsg) >
           0;
}

/// The zones of UTM on WGS 84, ETRS89, NAD83, GDA94, GDA2020 and SIRGAS 2000.
inline bool is_utm(int epsg) {
    constexpr std::array<std::pair<int, int>, 7> zones{{{32601, 32660},
                                                        {32701, 32760},
                                                        {25828, 25838},
                                                        {26901, 26923},
                                                        {28348, 28358},
                                                        {7846, 7859},
                                                        {31965, 31985}}};
    return std::ranges::any_of(
        zones, [&](auto range) { return epsg >= range.first && epsg <= range.second; });
}

/// Whether the system is a known grid in metres, with a scale within a few parts in a thousand of
/// 1.
inline bool is_in_metres(int epsg) {
    constexpr std::array national{27700, 29902, 29903, 2157,  28992, 31370, 3812,
                                  2169,  2154,  // the British Isles to France
                                  2056,  21781, 31287, 31466, 31467, 31468, 31469,
                                  5514,  2180,  23700, 3794,  3765,  // central Europe
                                  3006,  3067,  3301,  3059,  3346,  3763,  2193};
    return is_utm(epsg) || std::ranges::count(national, epsg) > 0;
}

inline std::string system_text(int epsg) {
    return epsg == 0 ? "metres of its own" : join("EPSG:", epsg);
}

/// The command that makes GeoJSON of any file that GDAL reads.
inline std::string conversion(std::string_view file, int epsg = wgs84,
                              std::string_view flags = {}) {
    std::string quoted = file.starts_with('-') ? "'./" : "'";
    for (const char c : valid_utf8(file))
        quoted += c == '\'' ? std::string{R"('\'')"} : std::string{c};
    return join("ogr2ogr -f GeoJSON ", flags, "-t_srs EPSG:", epsg, " converted.geojson ", quoted,
                "'");
}

/// The EPSG code in a name such as "EPSG:25832", a URN or a URL, or 0 for any other name.
inline int epsg_named(std::string_view name) {
    if (name.ends_with("CRS84") || name.ends_with("CRS84h") || name.ends_with(":4979"))
        return wgs84;
    if (name.find("EPSG") == std::string_view::npos && name.find("epsg") == std::string_view::npos)
        return 0;
    name.remove_prefix(name.find_last_of(":/") + 1);
    int code = 0;
    return std::from_chars(name.data(), name.data() + name.size(), code).ptr ==
                   name.data() + name.size()
               ? code
               : 0;
}

}  // namespace padi::detail
