// A libFuzzer target. Any bytes are either refused with InvalidInput, or give a field whose plants
// can be found.

#include <padi/engine/validate.hpp>
#include <padi/io/geojson.hpp>

#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <string_view>

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer chooses the name
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    try {
        const padi::Outline outline = padi::parse_geojson(
            {reinterpret_cast<const char*>(data), size}, size % 2 == 0 ? "" : "1");
        const padi::Georeference map{outline, static_cast<double>(size % 360)};
        padi::Parameters parameters{.field = {.plant_spacing = 5, .row_spacing = 20}};
        map.set_size(parameters.field);
        parameters.boundary = map.in_field(outline);
        parameters.zone = {{.name = "edge", .margin = 30}};
        padi::detail::validate(parameters);
        const padi::detail::ZoneMap zones{parameters};
        padi::Stream stream{{}};
        const padi::Position plant = zones.random_plant(stream);
        if (!parameters.field.contains(plant) || !zones.has_plant_at(plant)) std::abort();
    } catch (const padi::InvalidInput& refusal) {
        if (*refusal.what() == '\0') std::abort();
    }
    return 0;
}
