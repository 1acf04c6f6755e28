#pragma once

#include <padi/engine/validate.hpp>
#include <padi/io/detail/checkpoint/frames.hpp>
#include <padi/parameters.hpp>

#include <algorithm>
#include <cstdint>
#include <optional>
#include <string>
#include <utility>
#include <vector>

// Parameters are stored by name, so a later release can add a key and still read older files.
namespace padi::detail {

template <Scalar T>
void put(FrameWriter& out, T value) {
    out.put(value);
}

template <Scalar T>
void get(FrameReader& in, T& value) {
    value = in.get<T>();
}

inline void put(FrameWriter& out, const Curve::Point& point) {
    out.put(point.temperature);
    out.put(point.value);
}

inline void get(FrameReader& in, Curve::Point& point) {
    point = {in.get<double>(), in.get<double>()};
}

inline void put(FrameWriter& out, const Area& area) {
    for (const std::int64_t edge : {area.x0, area.y0, area.x1, area.y1}) out.put(edge);
}

inline void get(FrameReader& in, Area& area) {
    for (std::int64_t* edge : {&area.x0, &area.y0, &area.x1, &area.y1}) get(in, *edge);
}

inline void put(FrameWriter& out, const Vertex& vertex) {
    out.put(vertex.x);
    out.put(vertex.y);
}

inline void get(FrameReader& in, Vertex& vertex) {
    vertex = {in.get<double>(), in.get<double>()};
}

inline void put(FrameWriter& out, const TrapCatch& sample) {
    out.put(sample.day);
    out.put(sample.count);
}

inline void get(FrameReader& in, TrapCatch& sample) {
    sample = {in.get<int>(), in.get<double>()};
}

template <class T>
void put(FrameWriter& out, const std::vector<T>& values) {
    out.put_size(values.size());
    for (const T& value : values) put(out, value);
}

template <class T>
void get(FrameReader& in, std::vector<T>& values) {
    values.clear();
    for (std::uint64_t left = in.get_size(); left > 0; --left) get(in, values.emplace_back());
}

inline void put(FrameWriter& out, const Curve& curve) {
    put(out, curve.points());
}

inline void get(FrameReader& in, Curve& curve) {
    std::vector<Curve::Point> points;
    get(in, points);
    curve = Curve{std::move(points)};
}

template <class T>
void put(FrameWriter& out, const std::optional<T>& value) {
    out.put(static_cast<std::uint8_t>(value.has_value()));
    if (value) put(out, *value);
}

template <class T>
void get(FrameReader& in, std::optional<T>& value) {
    value.reset();
    if (in.get<std::uint8_t>() != 0) get(in, value.emplace(T{0}));
}

inline void put(FrameWriter& out, const Spray& spray) {
    out.put(spray.day);
    out.put(spray.kill);
    out.put(spray.days);
    put(out, spray.area);
}

inline void get(FrameReader& in, Spray& spray) {
    get(in, spray.day);
    get(in, spray.kill);
    get(in, spray.days);
    get(in, spray.area);
}

inline void put(FrameWriter& out, const Zone& zone) {
    out.put_text(zone.name);
    put(out, zone.area);
    put(out, zone.polygon);
    out.put(static_cast<std::uint8_t>(zone.crop));
    for_each_key(zone, [&](const Key&, const auto& value) { put(out, value); });
    out.put(zone.grid ? zone.grid->block() : 0);
    if (!zone.grid) return;
    out.put(zone.grid->columns());
    put(out, zone.grid->values());
}

inline void get(FrameReader& in, Zone& zone) {
    zone.name = in.get_text();
    get(in, zone.area);
    get(in, zone.polygon);
    zone.crop = in.get<std::uint8_t>() != 0;
    for_each_key(zone, [&](const Key&, auto& value) { get(in, value); });
    const auto block = in.get<std::int64_t>();
    if (block == 0) return;
    const auto columns = in.get<std::int64_t>();
    std::vector<std::uint32_t> values;
    get(in, values);
    if (block < 0 || block > 1'000'000'000 || columns < 1 || values.empty() ||
        std::ssize(values) % columns != 0)
        damaged("a zone's grid is wrong");
    const std::int64_t rows = std::ssize(values) / columns;
    Grid& grid = zone.grid.emplace(Field{(columns - 1) * block + 1, (rows - 1) * block + 1}, block);
    std::ranges::copy(values, &grid(0, 0));
}

/// A spray is stored as in the first release, which had no zones. The sprays' zones are therefore
/// stored separately, under this name.
inline constexpr std::string_view spray_zones = "spray.zone";

/// A key that was added later is left out at its default, so that a run which does not use it gives
/// a checkpoint that every release reads.
inline void put_parameters(FrameWriter& out, const Parameters& parameters) {
    out.put(parameters.seed);
    out.put(parameters.replicate);
    const Parameters defaults;
    std::vector<const void*> members;
    for_each_key(defaults, [&](const Key&, const auto& value) { members.push_back(&value); });
    auto next_default = members.begin();
    for_each_key(parameters, [&]<class T>(const Key& key, const T& value) {
        const T& unchanged = *static_cast<const T*>(*next_default++);
        if (key.added_later && value == unchanged) return;
        out.put_text(key.name);
        put(out, value);
    });
    if (std::ranges::any_of(parameters.spray,
                            [](const Spray& spray) { return !spray.zone.empty(); })) {
        out.put_text(spray_zones);
        for (const Spray& spray : parameters.spray) out.put_text(spray.zone);
    }
    out.put_text("");
}

inline Parameters get_parameters(FrameReader& in) {
    Parameters parameters;
    get(in, parameters.seed);
    get(in, parameters.replicate);
    for (std::string name = in.get_text(); !name.empty(); name = in.get_text()) {
        bool known = name == spray_zones;
        for (std::size_t i = 0; known && i < parameters.spray.size(); ++i)
            parameters.spray[i].zone = in.get_text();
        for_each_key(parameters, [&](const Key& key, auto& value) {
            if (key.name != name) return;
            get(in, value);
            known = true;
        });
        if (!known) throw InvalidInput{"the checkpoint has a setting from a later padi: " + name};
    }
    validate(parameters);
    return parameters;
}

}  // namespace padi::detail
