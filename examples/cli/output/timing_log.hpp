#pragma once

#include "console.hpp"
#include "folder.hpp"
#include "machine.hpp"

#include <padi/detail/text.hpp>

#include <optional>
#include <string_view>

namespace padi::cli {

/// timing.csv, for either model.
class TimingLog {
public:
    /// `earlier` has the rows of the days before a resume.
    explicit TimingLog(const OutputFolder& folder, std::string_view earlier = {})
        : file_{folder.create("timing.csv")} {
        file_.write(
            detail::join("day,seconds,output_seconds,resident_bytes,peak_bytes\n", earlier));
    }

    /// The memory is that of now. Its cells are empty without /proc.
    void add(int day, double seconds, double output_seconds) {
        const std::optional<double> now = own_bytes("VmRSS:");
        const std::optional<double> peak = own_bytes("VmHWM:");
        file_.write(detail::join(day, ",", real_text(seconds), ",", real_text(output_seconds), ",",
                                 now && peak ? detail::join(*now, ",", *peak) : ",", "\n"));
    }

private:
    OutputFile file_;
};

}  // namespace padi::cli
