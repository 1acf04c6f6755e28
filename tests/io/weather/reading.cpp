#include "checks.hpp"

using namespace weather_checks;

TEST_CASE("publishers' forms are read as they are served") {
    reads(
        "FILE FORMAT (MISSING VALUE CODE IS -9999):\n\n24-28 TG   : mean temperature in 0.1 "
        "&#176;C\n30-34 Q_TG : Quality code for TG\n\nSTAID, SOUID,    DATE,   TG, Q_TG\n"
        " 7, 11,20210312,-9999,    9\n 7, 11,20210313,  -99,    0\n 7, 12,20210314,   31,    1\n",
        {-9.9, 3.1});
    reads(two_days("date,tavg,tmin,tmax,prcp,snow,wdir,wspd,wpgt,pres,tsun", "4.5,1,9,,,,,,,"),
          {4.5});
    reads("2021-03-13,4.5,1,9,0,,,,,1010,\n2021-03-14,,2,4,0,,,,,1012,\n", {4.5, 3});
    reads(
        "year,month,day,temp,temp_source,tmin,tmin_source,tmax,tmax_source,snwd\n"
        "2021,3,13,4.5,a b,1,a,9,a,\n",
        {4.5});
    reads(
        "T2MDEW  Dew Point (C)\nT2M  Temperature (C)\nYEAR,MO,DY,T2MDEW,TS,T2M\n2021,3,13,1,2,3\n",
        {3});
    reads(two_days("time,apparent_temperature_mean (°F),temperature_2m_mean (°F)", "32,50"), {10});
    reads(
        "$WEATHER\n@ INSI  TAV\n  ABCD  9.9\n@  DATE  SRAD  TMAX  TMIN  RAIN  DEWP\n"
        "2021072         9.0   1.0   0.0\n2021073   2.0   8.0  -2.0   0.0   1.0 ! checked\n",
        {5, 3});
    reads("@DATE  SRAD  TMAX  TMIN\n99365   2.0   9.0   1.0\n00001   2.0   7.0   1.0\n", {5, 4}, {},
          "1999-12-31");
    reads("year day maxt mint\n() () (oF) (oF)\n2021 72 59 41\n", {10});
    reads("TIMESTAMP,RECORD,AirTC_Avg\nTS,RN,Deg C\n,,Avg\n2021-03-14 00:00:00,1,4.5\n", {4.5});
    reads("\"date\" \"temp\"\n\"1\" 2021-03-13 4.5\n\"2\" 2021-03-14 5\n", {4.5, 5});
    reads("Date         Soil temp   Mean temp\n2021-03-13   1           2\n", {2});
    reads("day tn year dew month tx\n13 1,5 2021 4,84 03 3,5\n14 2,5 2021 4,24 03 4,5\n",
          {2.5, 3.5});
    reads("2021-03-13 4,5\n2021-03-14 5,5\n", {4.5, 5.5});
    reads("date,\"Mean\ntemp\",note\n2021-03-13,4,\"a\nb\"\n2021-03-14,5,\n", {4, 5});
    reads("day,date,temperature,aphids\n72,2021-03-13,0.30000000000000004,7\n", {0.3});
}

TEST_CASE("a table of days by months is in tenths") {
    const std::string table =
        "2021 13 1 2 35 4 5 6 170 8 9 10 11 12\n2021 14 1 2 -99 4 5 6 7 8 9 10 11 12\n";
    reads(table + "2021 30 1 -999 3 4 5 6 7 8 9 10 11 12\n", {3.5, -9.9});
    refuses(table + "2021 30 1 2 3 4 5 6 7 8 9 10 11 12\n", "line 3");
    refuses(table.substr(table.find("2021 14")), "weather.unit");
}

TEST_CASE("only air temperatures are taken") {
    for (const char* name :
         {"soil_temp", "Grass min temp", "dew_point_2m (°C)", "Temperature (soil)", "TGK",
          "Heat Deg Days (°C)", "temperature_80m", "rain", "T10N"}) {
        refuses(two_days(join("date,", name), "4"), "weather.column");
        reads(two_days(join("date,", name, ",air temp"), "4,7"), {7});
        reads(two_days(join("date,", name), "4"), {4}, {"column=2"});
    }
    refuses(two_days("temp: soil temperature at 10 cm\ndate,temp,rain", "4,0"), "weather.column");
    refuses(two_days("Daily rainfall\ndate,value", "4"), "weather.column");
    refuses(two_days("date,element,value", "PRCP,4"), "weather.column");
    refuses(two_days("A,B,C", "3,4"), "weather.column");
    refuses(two_days("date,Ta,Tg", "3,4"), "weather.column");
    refuses(two_days("date,temp,temp", "3,4"), "number", {"column=temp"});
    refuses("date and temperature\nwhen sun rain\n2021-03-13 1 2\n2021-03-14 1 2\n",
            "weather.column");
    refuses("date\tsoil temp\tx\n2021-03-13 00:00\t5\t7\n2021-03-14 00:00\t5\t7\n",
            "weather.column");
    refuses("2021-03-13,9,1,4,0,,,,,1010,\n2021-03-14,9,2,4,0,,,,,1012,\n", "weather.column");
}

TEST_CASE("settings choose the columns") {
    const std::string table = two_days("date,tmean,tmin,tmax,Lo (°F),Hi (°F)", "3,0,10,41,59");
    reads(table, {3});
    reads(table, {10}, {"column=TMAX"});
    reads(table, {5}, {"min_column=tmin"});
    reads(table, {10}, {"min_column=lo", "max_column=6"});
    refuses(table, R"(is none of the columns: "date", "tmean")", {"column=heat"});
    refuses(table, "holds the date", {"column=1"});
    refuses(table, "same column", {"min_column=tmax"});
    refuses(table, "weather.date_column", {"date_column=when"});
    reads("a,b,temp\n2021-03-12,2021-03-13,4\n", {4}, {"date_column=b"});
    reads("2021 3 13 0 4\n2021 3 13 12 6\n", {5}, {"date_column=1,2,3,4", "column=5"});
}

TEST_CASE("the unit is stated, set, or plausibly Celsius") {
    for (const char* name :
         {"temp (°F)", "temp_f", "TempF", "temp [degF]", "temp (øF)", "temp ℉"}) {
        reads(two_days(join("date,", name), "50"), {10});
    }
    reads(two_days("date,tas (K)", "283.15"), {10});
    reads(two_days("date,temp (1/10 °C)", "35"), {3.5});
    reads(two_days("date,temp_f,temp_c", "50,10.1"), {10.1});
    reads(two_days("date,tmin (°C),tmax (°F)", "0,50"), {5});
    reads(two_days("date,temp", "41 °F"), {5});
    reads(two_days("date,temp,unit", "41,F"), {5});
    reads(two_days("Temperatures in °F\ndate,tmean", "41"), {5});
    reads(two_days("date,temp (°C)", "41"), {5}, {"unit=F"});
    reads(two_days("date,temp (°F)", "99"), {67.0 * 5 / 9});
    reads(two_days("date,station,tmin,tmax", "A,1,3"), {2});
    CHECK(notices(period(two_days("date,temp", "4"), "2021-03-13", 2)) ==
          "took dates from \"date\" and temperatures from \"temp\"\ntook the unit to be °C, as the "
          "file states no unit and all values are plausible as °C (weather.unit overrides this)\n");
}

TEST_CASE("an unclear unit is refused") {
    for (const std::string& table : {
             two_days("date,temp", "283.15"),
             two_days("date,temp", "52"),
             two_days("date,temp (°C)", "152"),
             two_days("date,temp (0.1 °C)", "15.2"),
             two_days("date,temp (0.1 °F)", "412"),
             two_days("date,temp (0.1)", "15"),
             two_days("Temp converted from °F\ndate,temp", "4"),
             two_days("DATE,TMAX,TMIN", "35,20"),
             two_days("date,prcp,tmax,tmin", "0.01,35,20"),
             two_days("date,station,name,tmax,tmin", "1,Ayr,3.5,2.5"),
             two_days("date,station,tmax,tmin", "USW00012345,3.5,2.5"),
             two_days("DATE,TEMP,TEMP_ATTRIBUTES", "35.1,24"),
             two_days("Temperatures (c) NOAA\nDATE,STATION,TAVG", "1,35"),
             two_days("DATE,STAID,TG", "1,35"),
         }) {
        refuses(table, "weather.unit");
    }
    refuses(two_days("date,temp", "4"), "allowed C, F, K or 0.1C", {"unit=R"});
}

TEST_CASE("dates are spelled in many ways") {
    for (const char* date :
         {"2021/3/13", "13.03.2021", "3/13/2021", "20210313", "2021072", "2021-03-13T00:00:00.000Z",
          "13-MAR-2021", "13. März 2021", "Saturday, March 13th, 2021", "13Mar2021",
          "3/13/2021 12:00:00 AM", "20210313.0", "2021-03-13 00:00:00+01:00"}) {
        reads(join("date;temp\n", date, ";4\n"), {4});
    }
    reads("date,temp\n13/03/21,4\n", {4}, {"date_format=DD/MM/20YY"});
    reads("date,temp\n13-Mar-21,4\n", {4}, {"date_format=%d-%b-%y"});
    reads("date,temp\n21072,4\n", {4}, {"date_format=19YYDDD"}, "1921-03-13");
    reads("date,temp\n3132021,4\n", {4}, {"date_format=MMDDYYYY"});
    reads("date,temp\n44268,4\n", {4}, {"date_format=excel"});
    reads("yy,mm,dd,temp\n21,3,13,4\n", {4}, {"date_format=20YY MM DD"});
    reads("date,temp\n01/02/2021,4\n", {4}, {"date_format=%m/%d/%Y"}, "2021-01-02");
    reads("Date (mm/dd/yyyy),temp\n01/02/2021,4\n", {4}, {}, "2021-01-02");
    reads("date,temp\n01/02/2021,4\n01/13/2021,5\n", {4}, {}, "2021-01-02");
    reads("Date,Year,Month,Day,temp\n3/13/21,2021,3,13,4\n", {4});
    reads("year,doy,temp\n2020,366,1\n2021,1,2\n", {1, 2}, {}, "2020-12-31");
}

TEST_CASE("unclear dates are refused") {
    for (const char* rows : {"01/03/2021,4\n02/03/2021,5\n", "13/03/2021,4\n03/14/2021,5\n",
                             "13/03/21,4\n14/03/21,5\n", "13-Mar-21,4\n", "21072,4\n21073,5\n",
                             "44268,4\n", "13032021,4\n", "soon,4\n"}) {
        refuses(join("date,temp\n", rows), "weather.date_format");
    }
    refuses(two_days("date,temp", "4"), "weather.date_format", {"date_format=DD/MM/YYYY"});
    refuses(two_days("date,temp", "4"), "is not a date format", {"date_format=DD/MM"});
    std::string half_converted = "date,temp\n";
    for (int month = 1; month <= 2; ++month) {
        for (int day = 1; day <= 28; ++day) {
            half_converted += day <= 12 ? join("2021-", day, "-", month, ",4\n")
                                        : join(day, "/", month, "/2021,4\n");
        }
    }
    refuses(half_converted, "swapped");
}

TEST_CASE("stations are never mixed") {
    const std::string table =
        "stn,name,date,temp\n007,Ayr,2021-03-13,1.5\n8,Ely,2021-03-14,2.5\n,,2021-03-13,3.5\n";
    refuses(table, R"(weather.station to one of "007" ("Ayr"), "8" ("Ely"))");
    reads(table, {1.5}, {"station=7"});
    reads(table, {3.5, 2.5}, {"station=ELY"});
    refuses(table, "is not in the file", {"station=9"});
    refuses(two_days("date,temp", "4"), "no column names a station", {"station=9"});
}

TEST_CASE("a flaw is refused inside the period, and does not matter outside it") {
    const auto check = [](std::string_view rows, const char* cause) {
        const std::string table =
            join("date,temp (°C)\n2021-03-12,0\n2021-03-13,1\n", rows, "2021-03-15,5\n");
        refuses(table, cause);
        reads(table, {0, 1}, {}, "2021-03-12");
        reads(table, {5}, {}, "2021-03-15");
    };
    check("", "no row for 2021-03-14: the gap lasts 1 day, and weather.fill_gaps = 1");
    for (const char* marker :
         {"", "NA", "NaN", "-", "-99", "-99.9", "-999", "-9999", "9999.9", "M"}) {
        check(join("2021-03-14,", marker, "\n"), "2021-03-14 (line 4) is missing");
    }
    for (const char* text : {"4x", "inf", "1.2.3", "#DIV/0!", "4 5"}) {
        check(join("2021-03-14,", text, "\n"), "2021-03-14 (line 4) is not a number");
    }
    check("2021-03-14,75\n", "2021-03-14 (line 4) is not a possible");
    check("2021-03-14,4,5\n", "2021-03-14 (line 4) does not line up");
    check("2021-03-41,4\n", "2021-03-14 (line 4 has no date");
    check("2021-03-14,4\n2021-03-14,4.1\n",
          "2021-03-14 has two different temperatures (line 4 and line 5)");
    refuses("date,temp\n2021-03-13,1\n", "no row for 2021-03-14: the file's temperatures run from");
    refuses("date,tmin,tmax,rain\n2021-03-12,1,2,0\n2021-03-13,8,0\n2021-03-14,1,2,0\n", "line 3");
    refuses("date tmin tmax rain\n2021-03-12 1 2 0\n2021-03-13 8 0\n2021-03-14 1 2 0\n", "line 3");
    reads("date,temp\n2021-03-13,\n2021-03-13,4\ndate,temp\n2021-03-13,4.0\n", {4});
    refuses("date,tmin,tmax\n2021-03-13,1,3\ndate,rain,sun\n2021-03-14,1,3\n",
            "no row for 2021-03-14");
    refuses("date,temp\n", "no rows");
    refuses(" \n", "empty");
    refuses("PK\x03\x04", "save it as CSV");
}

TEST_CASE("a last line that is cut short never gives a wrong value") {
    for (const std::string_view tail : {"", ",0.0"}) {
        std::string table = tail.empty() ? "date,temp\n" : "date,temp,rain\n";
        for (int day = 10; day <= 13; ++day) table += join("2021-03-", day, ",1.25", tail, "\n");
        const std::string last = join("2021-03-14,12.75", tail);
        reads(table + last, {1.25, 12.75});
        refuses(join(table, "2021-03-14,-999", tail), "(line 6) is missing");
        for (std::size_t size = 0; size <= (tail.empty() ? 15 : 16); ++size) {
            refuses(table + last.substr(0, size), "2021-03-14");
        }
    }
}

TEST_CASE("gaps are filled on request, and that is said") {
    const std::string table =
        "date,temp\n2020-02-26,\n2020-02-27,1\n2020-02-28,-999\n2020-03-01,7\n2020-03-02,\n";
    reads(table, {1, 3, 5, 7}, {"fill_gaps=2"}, "2020-02-27");
    refuses(table, "weather.fill_gaps = 2", {"fill_gaps=1"}, "2020-02-29");
    refuses(table, "2020-03-02 (line 6) is missing", {"fill_gaps=9"}, "2020-03-01");
    refuses(table, "weather.fill_gaps = -1 is out of range", {"fill_gaps=-1"});
    refuses(table + "2020-02-29,1\n2020-02-29,2\n", "two different", {"fill_gaps=9"}, "2020-02-28");
    const std::string said = notices(period(table, "2020-02-27", 4, {"fill_gaps=2"}));
    CHECK(said.find("gap of 2020-02-28 to 2020-02-29") != std::string::npos);
    CHECK(said.find("before its first temperature: the temperature of 2020-02-26") !=
          std::string::npos);
    CHECK(said.find("after its last temperature: the temperature of 2020-03-02") !=
          std::string::npos);
    const auto weather = padi::Weather::parse(table);
    CHECK(padi::detail::iso_text(weather.first_day()) == "2020-02-27");
    CHECK(padi::detail::iso_text(weather.last_day()) == "2020-03-01");
}

TEST_CASE("hours are averaged, and must cover the day") {
    const std::string saturday = "time,temp\n" + hours("2021-03-13", 0, 23);
    reads(saturday + hours("2021-03-14", 0, 5), {11.5});
    refuses(saturday + hours("2021-03-14", 0, 22), "hours of 2021-03-14 (line 26)");
    refuses(saturday + hours("2021-03-14", 1, 23), "hours of 2021-03-14");
    refuses(saturday + hours("2021-03-14", 0, 11) + hours("2021-03-14", 13, 23),
            "hours of 2021-03-14");
    refuses(saturday + "2021-03-13T02:00,9\n", "(line 4 and line 26)");
    reads(saturday + hours("2021-03-13", 0, 5), {11.5});

    std::string numbered = "# STN,YYYYMMDD,HH,T,TD\n";
    for (int hour = 1; hour <= 24; ++hour) numbered += join("1,20210313,", hour, ",", hour, ",0\n");
    reads(numbered, {1.25}, {"unit=0.1C"});
    reads("MESS_DATUM;TT_TU\n2021031307;1\n2021031314;8\n2021031321;3\n", {4});
}

TEST_CASE("a change of the clocks makes a day of 23 or 25 hours") {
    const std::string spring = "time,temp\n" + hours("2021-03-28", 0, 1);
    reads(spring + hours("2021-03-28", 3, 23), {274.0 / 23}, {}, "2021-03-28");
    refuses("time,temp\n" + hours("2021-03-27", 0, 23) + hours("2021-03-28", 0, 1) +
                "2021-03-28T02:00,\n" + hours("2021-03-28", 3, 23),
            "(line 28) is missing", {}, "2021-03-27");
    reads("time,temp\n" + hours("2021-10-31", 0, 23) + "2021-10-31T02:00,24\n", {12}, {},
          "2021-10-31");
    reads(
        "time,temp\n" + hours("2021-10-31", 0, 2, "+02:00") + hours("2021-10-31", 2, 23, "+01:00"),
        {278.0 / 25}, {}, "2021-10-31");
}

TEST_CASE("inputs found by fuzzing") {
    refuses("day,temp\n1,2,2021-03-13\n1,2,2021-03-14\n",
            "cannot read the date");  // past the header
}
