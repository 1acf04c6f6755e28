#pragma once

#include <padi/files/folder.hpp>
#include <padi/testing/detail/comparison_report.hpp>

#include <filesystem>
#include <ostream>
#include <string>
#include <string_view>
#include <vector>

namespace padi::testing::detail {

/// The results folder of a comparison.
class ComparisonFiles {
public:
    /// Construct this after every other check, and before the first run. Throws InvalidInput.
    ComparisonFiles(const scenarios::FolderOptions& where, const scenarios::Settings& scenario)
        : scenario_{scenario}, folder_{where, scenario, {"compare.csv", "report.html"}} {
        folder_.clear();
    }

    /// Writes the table and then the report, whose path it returns. `command` is shown in the
    /// report as the way to repeat the comparison.
    std::filesystem::path finish(const std::vector<Comparison>& comparisons, int repeats,
                                 std::string_view command) {
        std::string table = csv_header();
        for (const Comparison& comparison : comparisons) table += csv_rows(comparison);
        folder_.write("compare.csv", table);
        scenarios::Report report = comparison_report(comparisons, repeats, scenario_);
        report.repeat(command);
        return folder_.publish([&](std::ostream& out) { report.write(out); });
    }

private:
    scenarios::Settings scenario_;
    scenarios::ResultsFolder folder_;
};

}  // namespace padi::testing::detail
