#pragma once

// The table of publishers' conventions. No other part of the reader knows a publisher.

#include <padi/io/detail/weather/convention.hpp>
#include <padi/io/detail/weather/tabular/stamp.hpp>

#include <algorithm>
#include <array>
#include <cstddef>
#include <string_view>

namespace padi::detail::weather {

/// Any letter is a check that failed. It stands alone, or second in a list such as ",G,7".
inline Quality ghcn_quality(std::string_view flag) {
    if (flag.find(',') != npos) flag = cell_at(items_of(flag, ','), 1);
    return flag.size() == 1 && is_letter(flag[0]) ? Quality::failed : Quality::good;
}

inline constexpr std::string_view ghcn_flags = "$attributes qflag$ qflag qualityflag attributes";
inline constexpr std::string_view noaa_units =
    "NOAA uses these names for °F (its \"standard\" units), °C (\"metric\") and tenths of °C "
    "(GHCN-Daily)";
inline constexpr std::string_view often_tenths =
    "whole numbers under these names are often tenths of °C";

inline bool has_noaa_capitals(const Header& header) {
    return header.has_text("DATE") && header.has_text("TAVG TMAX TMIN");
}

inline bool has_no_names(const Header& header, std::size_t width) {
    return header.names.size() == width &&
           header.where([](const Name& name) { return !name.text.empty(); }).empty();
}

/// Whether `test` holds for the name and the index of any column of temperatures.
template <class Test>
bool any_temperature(const Header& header, Test test) {
    const auto found = header.where([](const Name& n) { return is_measurement(n.meaning.role); });
    return std::any_of(found.begin(), found.end(),
                       [&](auto i) { return test(header.names[i], i); });
}

/// The first whose signature fits is taken. The last fits every table, and says nothing.
inline constexpr std::array conventions{
    // NOAA's GHCN-Daily, as .dly.
    Convention{.packed = ghcn_months,
               .unit = Unit::tenths,
               .flag_column = "qflag",
               .quality = ghcn_quality,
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
    // HadCET's old form. No mean is above 120 °F.
    Convention{.packed = days_by_months,
               .unit_doubt = "could be in degrees or in tenths",
               .doubt_only_if_whole = true,
               .tenths_above = 120,
               .notice = "took each row as a year, a day of the month and twelve months"},
    // The Met Office's MIDAS. A station's rows may have several values of "id".
    Convention{.keys = "obendtime|obtime obhourcount|srcid",
               .names = "obendtime=date obtime=date srcid=station",
               .unit = Unit::celsius,
               .hours_column = "obhourcount",
               .version_column = "versionnum"},
    // Campbell Scientific's loggers, as TOA5.
    Convention{.keys = "timestamp record",
               .names = "airtcavg=tmean airtcmin=tmin airtcmax=tmax airtfavg=tmean airtfmin=tmin "
                        "airtfmax=tmax",
               .stamps_ends = true},
    // Onset's HOBO loggers, which put serial numbers into their names.
    Convention{.keys = "templgr*", .names = "templgr*=temp"},
    // Davis's WeatherLink, whose header has "Temp" over "Out", and "Hi" and "Low" over "Temp".
    Convention{.keys = "date time out temp hum", .names = "out=tmean"},
    // The Finnish Meteorological Institute.
    Convention{.keys = "year m d", .names = "m=month d=day"},
    // The Norwegian Meteorological Institute's Seklima.
    Convention{.keys = "stasjon tidnorsknormaltid",
               .names = "stasjon=station navn=name middeltemperaturdogn=tmean lufttemperatur=temp "
                        "minimumstemperaturdogn=tmin maksimumstemperaturdogn=tmax",
               .unit = Unit::celsius},
    // Météo-France.
    Convention{
        .keys = "numposte",
        .flag_column = "q$",
        .quality =
            [](std::string_view flag) { return flag == "2" ? Quality::suspect : Quality::good; }},
    // DSSAT, whose model takes years up to 35 as this century's (Utilities/DATES.for).
    Convention{.fits =
                   [](const Header& header, const Cells& row) {
                       const std::size_t date = header.first(Role::date);
                       const std::string_view cell = cell_at(row, date == npos ? 0 : date);
                       return (header.has_key("srad") || header.has_text("@DATE @date @Date")) &&
                              header.first(Role::year) == npos && is_number(cell) &&
                              (cell.size() == 4 || cell.size() == 5);
                   },
               .first_year = 1936},
    // STICS, with a station, a year, a month, a day and the day of the year, and no header.
    Convention{.fits =
                   [](const Header& header, const Cells& row) {
                       const auto date =
                           make_date(whole_at(row, 1), whole_at(row, 2), whole_at(row, 3));
                       return has_no_names(header, 13) && date &&
                              day_of_year(*date) == whole_at(row, 4) && !is_number(row[0]);
                   },
               .names = "2=year 3=month 4=day 6=tmin 7=tmax"},
    // Meteostat's daily files, with no header.
    Convention{.fits =
                   [](const Header& header, const Cells& row) {
                       return has_no_names(header, 11) && read_stamp(cell_at(row, 0), {});
                   },
               .names = "2=tmean 3=tmin 4=tmax",
               .names_need_proof = true},
    // NOAA's Integrated Surface Database, with cells such as "+0125,1". Its codes 2 and 6 mean
    // suspect, and 3 and 7 erroneous.
    Convention{.fits =
                   [](const Header& header, const Cells& row) {
                       return any_temperature(header, [&](const Name&, std::size_t i) {
                           const std::string_view cell = cell_at(row, i);
                           return cell.size() == 7 && (cell[0] == '+' || cell[0] == '-') &&
                                  cell[5] == ',';
                       });
                   },
               .unit = Unit::tenths,
               .flag_column = "$",
               .quality =
                   [](std::string_view flag) {
                       return is_among(flag, "2 3 6 7") ? Quality::failed : Quality::good;
                   },
               .repeats_times = true},
    // GHCN-Daily by station or by year, with no header.
    Convention{.fits =
                   [](const Header& header, const Cells& row) {
                       return has_no_names(header, 8) && is_ghcn_station(cell_at(row, 0)) &&
                              cell_at(row, 2).size() == 4 && is_letter(row[2][0]);
                   },
               .names = "1=station 2=date 4=temp",
               .unit = Unit::tenths,
               .flag_column = "6",
               .quality = ghcn_quality,
               .label_column = "3"},
    // GHCN-Daily with a row for each element, and a header.
    Convention{.keys = "element|datatype datavalue|value",
               .fits = [](const Header&,
                          const Cells& row) { return std::ranges::any_of(row, is_ghcn_station); },
               .names = "id=station datavalue=temp value=temp",
               .unit_doubt = noaa_units,
               .flag_column = ghcn_flags,
               .quality = ghcn_quality,
               .label_column = "element datatype"},
    // NOAA's tables with a column for each element.
    Convention{.fits =
                   [](const Header& header, const Cells& row) {
                       const bool station =
                           is_ghcn_station(cell_at(row, header.first(Role::station))) ||
                           (header.has_key("station") && header.has_key("name stationname"));
                       return (station && header.has_key("tavg tmax tmin")) ||
                              (has_noaa_capitals(header) && header.has_text("STATION")) ||
                              header.has_key(
                                  "awnd tobs wt01 tavgattributes tmaxattributes "
                                  "tempattributes frshtt reporttype");
                   },
               .unit_doubt = noaa_units,
               .flag_column = ghcn_flags,
               .quality = ghcn_quality},
    // The same tables, when little is left to show where they are from.
    Convention{.keys = "tavg|tmax|tmin",
               .fits =
                   [](const Header& header, const Cells&) {
                       return header.has_key("tminattributes qflagtavg qflagtmax qflagtmin") ||
                              (header.has_key("prcp") && !header.has_key("wspd yday")) ||
                              (has_noaa_capitals(header) && !header.has_key("srad"));
                   },
               .unit_doubt = noaa_units,
               .doubt_only_if_whole = true,
               .flag_column = "$attributes qflag$",
               .quality = ghcn_quality},
    // ECA&D, where Q_TG holds the flags of TG.
    Convention{.fits =
                   [](const Header& header, const Cells&) {
                       return any_temperature(header, [&](const Name& name, std::size_t) {
                           return header.has_text(join("Q_", name.text, " q_", name.text));
                       });
                   },
               .unit_doubt = often_tenths,
               .doubt_only_if_whole = true,
               .flag_column = "q$",
               .quality =
                   [](std::string_view flag) {
                       if (flag == "9") return Quality::missing;
                       return flag == "1" ? Quality::suspect : Quality::good;
                   }},
    // KNMI, and ECA&D without its flags.
    Convention{.keys = "stn|staid|souid", .unit_doubt = often_tenths, .doubt_only_if_whole = true},
    Convention{}};

inline const Convention& convention_of(const Header& header, const Cells& row) {
    return *std::find_if(conventions.begin(), conventions.end(),
                         [&](const Convention& one) { return has_signature(one, header, row); });
}

inline constexpr Vocabulary vocabulary{
    read_name, [](std::string_view cell) { return bare_unit(cell) != Unit::unstated; },
    [](Header& header, const Cells& row) { apply(convention_of(header, row), header); }};

}  // namespace padi::detail::weather
