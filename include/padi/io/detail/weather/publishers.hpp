#pragma once

// The table of publishers' conventions. No other part of the reader knows a publisher.

#include <padi/io/detail/weather/convention.hpp>
#include <padi/io/detail/weather/text/stamp.hpp>

#include <algorithm>
#include <array>
#include <cstddef>
#include <string_view>

namespace padi::detail::weather {

inline constexpr Flags ghcn_flags{"$attributes qflag$ qflag qualityflag attributes",
                                  "D G I K L M N O R S T W X Z"};
inline constexpr std::string_view noaa_units =
    "NOAA uses these names for °F (its \"standard\" units), °C (\"metric\") and tenths of °C "
    "(GHCN-Daily)";
inline constexpr std::string_view often_tenths =
    "whole numbers under these names are often tenths of °C";

inline bool has_no_names(const Header& header, std::size_t width) {
    return header.names.size() == width &&
           std::ranges::all_of(header.names, [](const Name& name) { return name.text.empty(); });
}

inline bool is_dssat(const Header& header, const Cells& row) {
    const std::size_t date = header.first(Role::date);
    const std::string_view cell = cell_at(row, date == npos ? 0 : date);
    return (header.has_key("srad") || header.has_text("@DATE @date @Date")) &&
           header.first(Role::year) == npos && is_number(cell) &&
           (cell.size() == 4 || cell.size() == 5);
}

/// A STICS row starts with a station, a year, a month, a day and the day of the year.
inline bool is_stics(const Header& header, const Cells& row) {
    const auto date = make_date(whole_at(row, 1), whole_at(row, 2), whole_at(row, 3));
    return has_no_names(header, 13) && date && day_of_year(*date) == whole_at(row, 4) &&
           !is_number(row[0]);
}

inline bool is_meteostat(const Header& header, const Cells& row) {
    return has_no_names(header, 11) && read_stamp(cell_at(row, 0), {});
}

/// An ISD cell looks like "+0125,1". A missing-value marker with a decimal comma, such as
/// "-9999,0", must not be taken for one.
inline bool is_isd(const Header&, const Cells& row) {
    return std::ranges::any_of(row, [](std::string_view cell) {
        return cell.size() == 7 && cell[5] == ',' &&
               (is_among(cell.substr(0, 2), "+0 -0") || cell == "+9999,9");
    });
}

/// A user's own table may also have "timestamp" and "record" columns. A TOA5 file writes TIMESTAMP
/// in capitals, or at least has times with its dates.
inline bool is_toa5(const Header& header, const Cells& row) {
    return header.has_text("TIMESTAMP") ||
           start_of_clock(cell_at(row, header.first(Role::date))) != npos;
}

/// A Davis file has several columns called "Temp". With only one, "Out" could mean anything.
inline bool is_davis(const Header& header, const Cells&) {
    return header.called("temp").size() > 1;
}

/// "m" and "d" are the month and the day only where they follow the year.
inline bool is_fmi(const Header& header, const Cells&) {
    const std::size_t year = column_in(header, "year");
    return column_in(header, "m") == year + 1 && column_in(header, "d") == year + 2;
}

inline bool has_ghcn_station(const Header&, const Cells& row) {
    return std::ranges::any_of(row, is_ghcn_station);
}

inline bool is_bare_ghcn(const Header& header, const Cells& row) {
    return has_no_names(header, 8) && is_ghcn_station(cell_at(row, 0)) &&
           cell_at(row, 2).size() == 4 && is_letter(row[2][0]);
}

inline bool has_noaa_capitals(const Header& header) {
    return header.has_text("DATE") && header.has_text("TAVG TMAX TMIN");
}

inline bool is_noaa(const Header& header, const Cells& row) {
    const bool station = is_ghcn_station(cell_at(row, header.first(Role::station))) ||
                         (header.has_key("station") && header.has_key("name stationname"));
    return (station && header.has_key("tavg tmax tmin")) ||
           (has_noaa_capitals(header) && header.has_text("STATION")) ||
           header.has_key("awnd tobs wt01 frshtt reporttype") ||
           header.has_key("tavgattributes tmaxattributes tempattributes");
}

inline bool may_be_noaa(const Header& header, const Cells&) {
    return header.has_key("tminattributes qflagtavg qflagtmax qflagtmin") ||
           (header.has_key("prcp") && !header.has_key("wspd yday")) ||
           (has_noaa_capitals(header) && !header.has_key("srad"));
}

/// In ECA&D files, a column such as Q_TG holds the flags of TG.
inline bool is_ecad(const Header& header, const Cells&) {
    return header.has([](const Name& name) {
        return (name.text.starts_with("Q_") || name.text.starts_with("q_")) &&
               is_measurement(read_name(name.text.substr(2)).meaning.role);
    });
}

/// The first convention whose signature fits is taken. The last fits every table, and adds nothing.
inline constexpr std::array conventions{
    // NOAA's GHCN-Daily, as .dly.
    Convention{.packed = ghcn_months,
               .unit = Unit::tenths,
               .flags = ghcn_flags,
               .label_column = "element",
               .notice = "took each row as a month of one element of GHCN-Daily"},
    // NOAA's Global Summary of the Day, as .op.
    Convention{.packed = gsod_rows,
               .unit = Unit::fahrenheit,
               .notice = "took dates from YEARMODA and temperatures from TEMP"},
    // EnergyPlus, as .epw.
    Convention{.packed = energyplus_hours,
               .unit = Unit::celsius,
               .notice = "averaged the dry-bulb temperatures of an EnergyPlus file, and counted "
                         "its years on from that of the first row"},
    // AquaCrop, as .Tnx.
    Convention{.packed = aquacrop_days,
               .unit = Unit::celsius,
               .notice = "took each row as a day's minimum and maximum, as AquaCrop does"},
    // HadCET's old form. A value above 120 must be in tenths, as no mean is that high even in °F.
    Convention{.packed = days_by_months,
               .unit_doubt = "could be in degrees or in tenths",
               .doubt_only_if_whole = true,
               .tenths_above = 120,
               .notice = "took each row as a year, a day of the month and twelve months"},
    // The Met Office's MIDAS. A station's rows may have several values of "id".
    Convention{.keys = "obendtime obtime, obendtime obhourcount srcid",
               .names = "obendtime=date obtime=date srcid=station",
               .unit = Unit::celsius,
               .hours_column = "obhourcount",
               .version_column = "versionnum"},
    // Campbell Scientific's loggers, as TOA5.
    Convention{.keys = "timestamp, record",
               .fits = is_toa5,
               .names = "airtcavg=tmean airtcmin=tmin airtcmax=tmax airtfavg=tmean airtfmin=tmin "
                        "airtfmax=tmax",
               .end_column = "timestamp"},
    // Onset's HOBO loggers, which put serial numbers into their names.
    Convention{.keys = "templgr*", .names = "templgr*=temp"},
    // Davis's WeatherLink, whose header has "Temp" over "Out", and "Hi" and "Low" over "Temp".
    Convention{.keys = "date, time, out, temp, hum", .fits = is_davis, .names = "out=tmean"},
    // The Finnish Meteorological Institute.
    Convention{.keys = "year, m, d, time timezone", .fits = is_fmi, .names = "m=month d=day"},
    // The Norwegian Meteorological Institute's Seklima.
    Convention{.keys = "stasjon, tidnorsknormaltid",
               .names = "stasjon=station navn=name middeltemperaturdogn=tmean lufttemperatur=temp "
                        "minimumstemperaturdogn=tmin maksimumstemperaturdogn=tmax",
               .unit = Unit::celsius},
    // Météo-France.
    Convention{.keys = "numposte", .flags = {.column = "q$", .suspect = "2"}},
    // DSSAT, which takes two-digit years up to 35 as 2000 to 2035 (its Utilities/DATES.for).
    Convention{.fits = is_dssat, .first_year = 1936},
    // STICS.
    Convention{.fits = is_stics, .names = "2=year 3=month 4=day 6=tmin 7=tmax"},
    // Meteostat's daily files without a header.
    Convention{.fits = is_meteostat, .names = "2=tmean 3=tmin 4=tmax", .names_need_proof = true},
    // NOAA's Integrated Surface Database. Its flags 2 and 6 mean suspect, and 3 and 7 erroneous.
    Convention{.keys = "tmp reporttype wnd",
               .fits = is_isd,
               .unit = Unit::tenths,
               .flags = {"$", "2 3 6 7"},
               .repeats_times = true},
    // GHCN-Daily by station or by year, without a header.
    Convention{.fits = is_bare_ghcn,
               .names = "1=station 2=date 4=temp",
               .unit = Unit::tenths,
               .flags = {"6", ghcn_flags.failed},
               .label_column = "3"},
    // GHCN-Daily with a row for each element, and a header.
    Convention{.keys = "element datatype, datavalue value",
               .fits = has_ghcn_station,
               .names = "id=station datavalue=temp value=temp",
               .unit_doubt = noaa_units,
               .flags = ghcn_flags,
               .label_column = "element datatype"},
    // NOAA's tables with a column for each element.
    Convention{.fits = is_noaa, .unit_doubt = noaa_units, .flags = ghcn_flags},
    // The same tables, when little is left to show where they are from.
    Convention{.keys = "tavg tmax tmin",
               .fits = may_be_noaa,
               .unit_doubt = noaa_units,
               .doubt_only_if_whole = true,
               .flags = {"$attributes qflag$", ghcn_flags.failed}},
    // ECA&D.
    Convention{.fits = is_ecad,
               .unit_doubt = often_tenths,
               .doubt_only_if_whole = true,
               .flags = {.column = "q$", .suspect = "1", .missing = "9"}},
    // KNMI, and ECA&D without its flags.
    Convention{.keys = "stn staid souid", .unit_doubt = often_tenths, .doubt_only_if_whole = true},
    Convention{}};

/// Finds a table's convention, and applies the convention's meanings to the header's names. `row`
/// is the table's first row, or is empty.
inline const Convention& recognise(Header& header, const Cells& row) {
    const Convention& convention = *std::ranges::find_if(
        conventions, [&](const Convention& one) { return has_signature(one, header, row); });
    for (const std::string_view item : items_of(convention.names)) {
        const Cells sides = items_of(item, '=');
        for (const std::size_t column : columns_in(header, sides[0])) {
            Name& name = header.names[column];
            if (!any_among(words_of(name.text), not_air)) name.meaning = meaning_of(sides[1]);
        }
    }
    return convention;
}

}  // namespace padi::detail::weather
