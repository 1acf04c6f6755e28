#pragma once

#include "../kernel.hpp"
#include "engine.hpp"

#include <padi/execution.hpp>

#include <array>
#include <memory>
#include <string>
#include <string_view>

namespace padi {
class Checkpoint;
}

namespace padi::cli {

/// One of the library's aphid layouts, under its name on the command line.
struct Layout {
    std::string_view name;
    double bytes_per_aphid;  ///< with what the allocator adds to a list's node
    std::unique_ptr<Engine> (*start)(const Parameters&, const ChosenKernel&, const Execution&);
    std::unique_ptr<Engine> (*restore)(Checkpoint&, const ChosenKernel&, const Execution&);
};

// Each has a source file of its own.
extern const Layout linked_list;
extern const Layout packed_list;
extern const Layout array_of_records;
extern const Layout structure_of_arrays;
extern const Layout packed_array;
extern const Layout packed_columns;

/// The four versions of Barnes and Hopkins (2001) in their order, then the other two.
inline constexpr std::array all_layouts{&linked_list,         &packed_list,  &array_of_records,
                                        &structure_of_arrays, &packed_array, &packed_columns};

inline std::string layout_names() {
    std::string names;
    for (const Layout* layout : all_layouts)
        names.append(names.empty() ? "" : ", ").append(layout->name);
    return names;
}

inline const Layout& layout_named(std::string_view name) {
    for (const Layout* layout : all_layouts) {
        if (layout->name == name) return *layout;
    }
    throw InvalidInput{detail::join("--layout = ", name, " is unknown: allowed ", layout_names())};
}

}  // namespace padi::cli
