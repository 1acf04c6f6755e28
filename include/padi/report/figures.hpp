#pragma once

#include <optional>
#include <string>
#include <vector>

// What a report can draw. A number that is not finite leaves a gap.
// Put the unit in an axis's label: "Temperature (°C)".
namespace padi::scenarios {

struct Series {
    enum class Style { line, dashed, points, line_and_points, columns };

    std::string name{};  ///< for the legend, which leaves out a series without a name
    std::vector<double> x{};
    std::vector<double> y{};  ///< empty for a band alone
    /// `low` and `high` give a band, or error bars in the styles with points. Bands of one colour
    /// add up, so a narrow band within a wide one is darker.
    std::vector<double> low{};
    std::vector<double> high{};
    Style style = Style::line;
    /// 0 to 6: blue, vermilion, green, orange, purple, sky blue, black. The default is the series'
    /// index in its figure.
    std::optional<int> colour{};
};

/// The days of a season, for the curves that run over them.
struct Timeline {
    struct Event {
        std::string name;
        int day;
    };

    int first_day = 1;         ///< all days here are numbered as in the `day` column
    std::string first_date{};  ///< as 2025-10-01, or empty
    std::vector<double> sprays{};
    std::vector<Event> events{};
};

struct Curves {
    std::string title{};
    std::string caption{};
    std::string x_label{};
    std::string y_label{};
    std::vector<Series> series{};
    bool log_x = false;
    bool log_y = false;   ///< the initial scale; the reader can switch if the values allow
    bool wide = false;    ///< takes a whole row of the page
    bool by_day = false;  ///< x is the `day` column, so the report's timeline applies
    bool by_year = false;
};

struct Histogram {
    std::string title{};
    std::string caption{};
    std::string x_label{};
    std::string y_label = "Replicates";
    std::vector<double> values{};  ///< only their counts by bin go into the page
};

/// Horizontal bars: for each label, one bar of each group.
struct Bars {
    struct Group {
        std::string name{};
        std::vector<double> values{};  ///< one for each label
        std::vector<double> low{};     ///< the intervals; may be empty
        std::vector<double> high{};
    };

    std::string title{};
    std::string caption{};
    std::string x_label{};
    std::vector<std::string> labels{};
    std::vector<Group> groups{};
    bool wide = false;
};

/// A distribution through time. Cells that hold 0 are left blank.
struct HeatMap {
    std::string title{};
    std::string caption{};
    std::string x_label{};
    std::string y_label{};
    std::string value_label{};                  ///< for the legend
    std::vector<double> x{};                    ///< each column's middle, rising
    std::vector<double> y_edges{};              ///< rising; one more than there are rows
    std::vector<std::vector<double>> values{};  ///< by column, then by row
    bool log_colours = false;
    std::vector<Series> series{};  ///< curves drawn over the map
    bool wide = false;
};

}  // namespace padi::scenarios
