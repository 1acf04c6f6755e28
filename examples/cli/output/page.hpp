#pragma once

#include <string_view>

namespace padi::cli {

// The page in ../report, with its style and scripts, which embed_page.cmake compiles in.
std::string_view page_before_data();
std::string_view page_after_data();

}  // namespace padi::cli
