// The conventions of publishers, and the kinds of table that they led to.

#include "checks.hpp"

#include <array>
#include <initializer_list>
#include <sstream>

using namespace weather_checks;

namespace {

std::string sample(std::string_view name) {
    return padi::detail::read_file(std::filesystem::path{PADI_WEATHER_SAMPLES} / name, 100'000,
                                   "sample");
}

/// A month of GHCN-Daily, whose first days have these fields of eight characters.
std::string ghcn_month(std::string_view element, std::string_view fields) {
    std::string line = join("XX000000001202103", element, fields);
    while (line.size() < 269) line += "-9999   ";
    return line + '\n';
}

/// Readings at these hours of a day of March 2021, each equal to its hour.
std::string readings_at(int day, std::initializer_list<int> times) {
    std::string text;
    for (const int hour : times) text += join("2021-03-", day, " ", hour, ":00,", hour, "\n");
    return text;
}

}  // namespace

TEST_CASE("imitations of real files give their values") {
    std::istringstream list{sample("expected.tsv")};
    std::string line;
    std::getline(list, line);
    int files = 0;
    for (; std::getline(list, line); ++files) {
        std::istringstream row{line};
        std::array<std::string, 4> cells;
        for (std::string& cell : cells) std::getline(row, cell, '\t');
        Settings settings;
        if (!cells[3].empty()) settings.push_back(std::string_view{cells[3]}.substr(8));
        // Davis writes dates as the owner's computer does, with no century.
        if (cells[0].starts_with("davis")) settings.emplace_back("date_format=DD/MM/20YY");
        std::vector<double> right;
        std::istringstream numbers{cells[2]};
        for (double value = 0; numbers >> value;) right.push_back(value);
        if (right.empty()) {
            refuses(sample(cells[0]), cells[2].c_str(), settings, cells[1]);
        } else {
            reads(sample(cells[0]), right, settings, cells[1]);
        }
    }
    CHECK(files == 18);
}

TEST_CASE("a row that bears the end of its period counts for the day that it covers") {
    const auto logger = [](std::string_view name, std::string_view kind, std::string_view rows) {
        return join("\"TOA5\",\"Site\",\"CR300\",\"7\"\nTIMESTAMP,RECORD,", name,
                    "\nTS,RN,Deg C\n,,", kind, "\n", rows);
    };
    for (const char* time : {" 00:00:00", " 01:00:00", " 09:00:00", ""}) {
        reads(logger("AirTC_Avg", "Avg",
                     join("2021-03-14", time, ",1,4\n2021-03-15", time, ",2,6\n")),
              {4, 6});
    }
    reads(logger("AirTC_Avg", "Avg", "2021-03-13 23:59:00,1,4\n"), {4});
    const std::string halves =
        "2021-03-13 00:00,1,0\n2021-03-13 12:00,2,4\n2021-03-14 00:00,3,6\n2021-03-14 12:00,4,8\n";
    reads(logger("AirT", "Avg", halves), {5});
    reads(logger("AirT", "Avg", "2021-03-1x 00:00,0,3\n" + halves), {5});
    reads(logger("AirT", "Smp", halves), {2, 7});
    refuses(logger("BattV_Avg", "Avg", halves), "weather.column");
    reads("period_end,temp\n2021-03-14T00:00Z,4\n2021-03-15T00:00Z,6\n", {4, 6});
    reads("period_end,temp\n2021-03-13,4\n2021-03-14,6\n", {4, 6});
    reads("time,temp\n2021-03-13 00:00,4\n2021-03-14 00:00,6\n", {4, 6});
}

TEST_CASE("the extremes of half days give those of the day") {
    const std::string table = "time,tmin,tmax\n2021-03-13 06:00,2,8\n2021-03-13 18:00,7,16\n";
    reads(table, {9});
    refuses(table + "2021-03-14 06:00,2,8\n2021-03-15 06:00,2,8\n2021-03-15 18:00,2,8\n",
            "hours of 2021-03-14");
}

TEST_CASE("of MIDAS's rows for a date, the checked one of 24 hours is taken") {
    const std::string top =
        "Conventions,G,BADC-CSV,1\nsrc_id,G,00099\nlocation,G,51.8,-0.4\n"
        "date_valid,G,2021-01-01 09:00:00,2021-12-31 21:00:00\n"
        "long_name,ob_end_time,Date and time at end of observation,1\n"
        "type,ob_end_time,char\ndata\n"
        "ob_end_time,id,ob_hour_count,version_num,src_id,max_air_temp,min_air_temp,meto_stmp_"
        "time\n";
    const auto row = [](std::string_view time, std::string_view cells) {
        return join("2021-03-", time, ":00:00,1,", cells, ",2021-03-20 10:00:00\n");
    };
    const std::string halves = row("13 09", "12,1,99,8,2") + row("13 21", "12,1,99,16,7");
    reads(top + halves + row("14 09", "24,1,99,7,1") + "end data\n", {9, 4});
    reads(top + halves + row("13 09", "24,1,99,12,2"), {7});
    reads(top + halves + row("13 09", "24,1,99,NA,NA"), {9});
    reads(top + row("13 09", "24,0,99,40,2") + row("13 09", "24,1,99,14,2"), {8});
    reads(top + row("14 00", "24,1,99,14,2"), {8});
    refuses(top + halves + row("14 09", "12,1,99,7,1"), "hours of 2021-03-14");
    refuses(top + halves + row("14 09", "24,1,98,7,1"), "several stations");
}

TEST_CASE("three readings make a day where that is the station's rule") {
    std::string table = "time,temp\n";
    for (int day = 10; day <= 16; ++day) table += readings_at(day, {7, 13, 19});
    for (int day = 17; day <= 26; ++day) table += hours(join("2021-03-", day), 0, 23);
    reads(table, {13, 13, 11.5}, {}, "2021-03-15");
    CHECK(holds(notices(period(table, "2021-03-15", 2)), "too warm"));
    refuses("time,temp\n" + readings_at(12, {0, 6, 12, 18}) + readings_at(13, {6, 12, 18}) +
                readings_at(14, {0, 6, 12, 18}),
            "hours of 2021-03-13");
    refuses("time,temp\n" + readings_at(12, {6, 12, 18}) + readings_at(13, {6, 18}) +
                readings_at(14, {6, 12, 18}),
            "hours of 2021-03-13");
    refuses("time,temp\n" + readings_at(13, {9, 12, 15}), "hours of 2021-03-13");
}

TEST_CASE("no value that failed one of NOAA's checks is used, in any of its forms") {
    for (const char letter : std::string_view{"DGIKLMNORSTWXZ"}) {
        const std::string flag{letter};
        const char* cause = "failed its publisher's checks";
        refuses(two_days("DATE,TMAX,TMAX_ATTRIBUTES,TMIN", join("90,\",", flag, ",7,0700\",10")),
                cause, {"unit=0.1C"});
        refuses(two_days("date,tmax,tmin,qflag_tmax,qflag_tmin", "90,10,NA," + flag), cause,
                {"unit=0.1C"});
        refuses(ghcn_month("TAVG", join("   50  7   60 ", flag, "7")), cause, {}, "2021-03-01");
        const std::string rows = join("XX000000001,20210313,TAVG,50,,", flag, ",7,\n");
        refuses(rows, cause);
        refuses("ID,DATE,ELEMENT,DATA_VALUE,M_FLAG,Q_FLAG,S_FLAG,OBS_TIME\n" + rows, cause,
                {"unit=0.1C"});
    }
    refuses(two_days("DATE,STATION,TMAX,Quality Flag,TMIN,Quality Flag", "1,9,,1,G"), "flag \"G\"",
            {"unit=C"});
    reads(two_days("DATE,TAVG,TAVG_ATTRIBUTES", R"(50,"H,,S")"), {5}, {"unit=0.1C"});
    reads(two_days("DATE,TAVG,TAVG_ATTRIBUTES,TMAX,TMIN", R"(300,"H,O,S",90,10)"), {5},
          {"unit=0.1C"});
    reads(two_days("DATE,TEMP,TEMP_ATTRIBUTES", "41.0,8"), {5}, {"unit=F"});
}

TEST_CASE("ISD's cells are a value in tenths and a flag") {
    const auto table = [](std::string_view noon) {
        return join("DATE,REPORT_TYPE,TMP\n2021-03-13T00:00:00,FM-12,\"-0024,1\"\n",
                    "2021-03-13T00:00:00,FM-15,\"-0020,1\"\n2021-03-13T08:00:00,FM-12,\"", noon,
                    "\"\n2021-03-13T16:00:00,FM-12,\"+0034,5\"\n");
    };
    for (const char* flag : {"0", "1", "4", "5", "9", "A", "C", "I", "M", "P", "R", "U"}) {
        reads(table(join("+0080,", flag)), {3});
    }
    for (const char* flag : {"2", "3", "6", "7"}) {
        refuses(table(join("+0080,", flag)), "(line 4) failed");
    }
    refuses(table("+9999,9"), "(line 4) is missing");
    reads("date;temp\n2021-03-12;-9999,0\n2021-03-13;4,5\n", {4.5});
}

TEST_CASE("values that a publisher only doubts are kept, with a notice") {
    for (const std::string& table :
         {two_days("AAAAMMJJ,NUM_POSTE,TM,QTM", "1,4.5,2"), two_days("DATE,TG,Q_TG", "4.5,1")}) {
        reads(table, {4.5});
        CHECK(holds(notices(period(table, "2021-03-13", 2)), "kept 2 value(s)"));
    }
    reads(two_days("AAAAMMJJ,NUM_POSTE,TM,QTM", "1,4.5,9"), {4.5});
    refuses(two_days("DATE,TG,Q_TG", "4.5,9") + "2021-03-15,4.5,0\n", "(line 2) is missing");
}

TEST_CASE("a minimum above its maximum is a flaw in every layout") {
    const char* cause = "is above its maximum";
    refuses("date,tmin,tmax\n2021-03-13,1,9\n2021-03-14,9.1,9\n", cause);
    refuses("date,tmin (°C),tmax (°F)\n2021-03-13,1,40\n2021-03-14,9,40\n", cause);
    refuses("date,kind,temp\n2021-03-13,min,9\n2021-03-13,max,1\n",
            "(line 2) is above its maximum (line 3)");
    refuses("time,tmin,tmax\n2021-03-13 09:00,9,3\n2021-03-13 21:00,2,12\n", cause);
    refuses(ghcn_month("TMAX", "   10  7") + ghcn_month("TMIN", "   90  7"), cause, {},
            "2021-03-01");
    reads(two_days("date,tmin,tmax", "4,4"), {4});
    reads(two_days("date,tmin,tmax", "9,1") + "2021-03-15,8,0\n", {5, 5, 4});  // swapped headings
    const std::string own_mean = two_days("date,tmean,tmin,tmax", "4,9,1");
    reads(own_mean, {4});
    CHECK(holds(notices(period(own_mean, "2021-03-13", 1)), cause));
}

TEST_CASE("a date may have a row for each statistic") {
    reads("date,element,value\n2021-03-13,PRCP,40\n2021-03-13,TMAX,9\n2021-03-13,TMIN,1\n", {5});
    reads("date,what,temp\n2021-03-13,tmax (°F),50\n2021-03-13,tmin (°F),32\n", {5});
    reads(
        "date,hour,temp\n2021-03-13,0,1\n2021-03-13,12,8\n2021-03-13,Min,0\n2021-03-13,Max,9\n"
        "2021-03-13,Mean,4.4\n",
        {4.4});
    reads("XX000000001,20210313,TMAX,90,,,7,0700\nXX000000001,20210313,TMIN,10,,,7,0700\n", {5});
    refuses(two_days("date,element,temp", "TMAX,9"), "only daily maxima");
    reads(two_days("date,state,risk,temp", "TX,High,9"), {9});
    reads("date,temp,remark\n2021-03-13,4,max\n2021-03-14,3,\n", {4, 3});
}

TEST_CASE("a damaged line of a packed form moves no value to another day") {
    const std::string top =
        "\n1 : Daily records\n13 : First day\n3 : First month\n2021 : First year\nTmin (C) TMax "
        "(C)\n";
    reads(top + "1 9\n\n3 11\n", {5, 6, 7}, {"fill_gaps=1"});
    refuses(top + "1 9\n4\n3 11\n", "no row for 2021-03-14");
    refuses(ghcn_month("TAVG", "   50  7") + "XX000000001202104TAVG 50 7 60 7 70 7\n",
            "no row for 2021-04-01", {}, "2021-04-01");
}

TEST_CASE("a table of days by months is told from others of its width") {
    const std::string row = "2021 13 1 2 35 4 5 6 170 8 9 10 11 12\n";
    reads("2021 12 1 2 3% 4 5 6 7 8 9 10 11 12\n" + row, {3.5});
    reads("year day Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec\n" + row, {3.5});
    reads("year doy a b temp d e g h i j l m n\n" + row, {35}, {}, "2021-01-13");
}

TEST_CASE("loggers' names and hours") {
    reads("Date Time Out Temp Temp Hum\n2021-03-13 12:00a 2 3 1 80\n2021-03-13 12:00p 8 9 7 80\n",
          {5});
    refuses(two_days(R"x(Date,"Temp, °C (LGR S/N: 1, LBL: soil)")x", "4"), "weather.column");
}

TEST_CASE("a user's table is not taken for a publisher's") {
    reads("timestamp,record,min temp,max temp\n2021-03-13,1,1,7\n2021-03-14,2,3,9\n", {4, 6});
    reads("timestamp,record,temp_avg\n2021-03-14 00:00,1,4\n2021-03-15 00:00,2,6\n", {4, 6});
    reads(two_days("date,time,in,out,temp,hum", "12:00,31,28,9,80"), {9, 9});
    reads("date;temp\n2021-03-13;+0012,5\n2021-03-14;-0001,5\n", {12.5, -1.5});
    reads("year,doy,time,m,d,temp\n2021,72,12:00,1,2,4\n2021,73,12:00,1,3,6\n", {4, 6});
    reads(two_days("date,temp,site", "4,Max"), {4, 4});
    reads("Date,RECORD,TIMESTAMP,temp_avg\n2021-03-13,1,2021-03-14 00:00,4\n", {4});
}

TEST_CASE("MIDAS's days keep their dates when other columns are removed") {
    const std::string top = "ob_end_time,max_air_temp,min_air_temp\n";
    reads(top + "2021-03-13 09:00,7,1\n2021-03-14 09:00,9,3\n", {4, 6});
}
