"""Scenario files, --set, padi scenario and padi weather."""

import tomllib
from pathlib import Path

import pytest

EXAMPLES = Path(__file__).parents[2] / "examples/scenarios"
WEATHER = "date,tmin (C),tmax (C)\n" + "".join(
    f"2024-03-{day:02},{day / 10},{day + 0.3}\n" for day in range(1, 32))


def settings(padi, *arguments):
    return tomllib.loads(padi("scenario", *arguments).stdout)


def test_the_printed_scenario_is_the_default_run(padi, tmp_path):
    (tmp_path / "s.toml").write_text(padi("scenario").stdout)
    assert padi("run", "s.toml", "--side", 60).stdout == padi("run", "--side", 60).stdout
    printed = settings(padi)
    assert printed["season"] == {"start": 70, "days": 31}
    assert printed["immigration"] == {"per_plant_per_day": 0.002, "days": 4, "age": 0.5,
                                      "infective_fraction": 0.1}


def test_the_printed_scenario_takes_other_weather_and_another_kernel(padi, tmp_path):
    printed = padi("scenario").stdout
    (tmp_path / "s.toml").write_text(printed.replace('= "neighbour"', '= "uniform"'))
    (tmp_path / "w.csv").write_text(WEATHER)
    rows = padi.table("run", "s.toml", "--side", 9, "--weather", "w.csv", "--days", 3)
    assert (rows[0]["date"], rows[0]["temperature"]) == ("2024-03-10", 5.65)


@pytest.mark.parametrize("name", sorted(path.name for path in EXAMPLES.glob("*.toml")))
def test_an_example_is_printed_as_it_was_written(padi, name):
    def holds(printed, written):
        return all(holds(printed[key], value) if isinstance(value, dict) else printed[key] == value
                   for key, value in written.items())
    assert holds(settings(padi, EXAMPLES / name), tomllib.loads((EXAMPLES / name).read_text()))


def test_in_autumn_the_rule_saves_plants(padi):
    sprayed = padi.table("run", EXAMPLES / "autumn.toml")
    unsprayed = padi.table("run", EXAMPLES / "autumn.toml", "--set", "spray_rule.kill=0")
    assert sprayed[-1]["plants_secondary"] < unsprayed[-1]["plants_secondary"] / 2


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_scenario_from_windows_finds_its_weather_beside_it(padi, tmp_path, encoding):
    (tmp_path / "farm/data").mkdir(parents=True)
    (tmp_path / "farm/data/w.csv").write_text(WEATHER)
    text = ("# 10 °C\r\ntitle = \"Gärten\"\r\n[season]\r\nstart = 2024-03-02\r\ndays = 2\r\n"
            "[weather]\r\nfile = 'data\\w.csv'\r\n")
    (tmp_path / "farm/s.toml").write_bytes(text.encode(encoding))
    rows = padi.table("run", "farm/s.toml", "--side", 5)
    assert [row["temperature"] for row in rows] == [1.25, 1.8]
    assert settings(padi, "farm/s.toml")["title"] == "Gärten"


def test_the_last_setting_wins_and_text_stays_text(padi):
    title = 'a "b" \\ #c\n[seed] = 4'
    printed = settings(padi, "--set", "field.width=7", "--side", 5, "--set", "field.height = 1e1",
                       "--set", f"title={title}", "--seed", 2**64 - 1)
    assert (printed["field"]["width"], printed["field"]["height"]) == (5, 10)
    assert (printed["title"], printed["seed"]) == (title, str(2**64 - 1))


@pytest.mark.parametrize("assignments, message", [
    ("dispersal.move_probability=1.5",
     "dispersal.move_probability = 1.5 is out of range: allowed 0 to 1"),
    ("dispersal.move_probability=nan", "dispersal.move_probability = nan is out of range"),
    ("weather.temperature=inf", "weather.temperature = inf is out of range: allowed -90 to 60"),
    ("field.width=2.5", "field.width = 2.5 is refused: allowed a whole number from 1 to"),
    ("field.width=[0.042, [1e300]]", "field.width = [0.042, [1e+300]] is refused"),
    ("field.width=true", "field.width = true is refused"),
    ("field.tile=4294967297", "field.tile = 4294967297 is out of range: allowed 1 to 4096"),
    ("season.days=3661", "season.days = 3661 is out of range: allowed 1 to 3660"),
    ("season.start=2023-02-29", "or a date as 2023-04-10"),
    ("field.width=1000000;field.height=100001", "up to 100000000000 plants"),
    ("seed=-1", "seed = -1 is refused"),
    (f"seed={2**64}", "0 to 18446744073709551615"),
    ("virus.aphid_incubation_days=16", "allowed 1 to 15"),
    ("field.edges=bounce", "allowed absorb, reflect, wrap"),
    ("feild.width=3", "unknown key feild.width: the nearest known one is field.width"),
    ("aphid.move_probability=1", "the nearest known one is dispersal.move_probability"),
    ("weather.temperature=[1,2,3]", "weather.temperature has 3 values for 31 days"),
    ("weather.temperature=10;weather.file=w.csv", "weather.temperature does not apply with"),
    ("weather.unit=F", "weather.unit has no effect without weather.file"),
    ("dispersal.scale=2", 'dispersal.scale does not apply with dispersal.kernel = "neighbour"'),
    ("dispersal.kernel=cauchy", "needs dispersal.scale"),
    ("dispersal.along=0;dispersal.across=0;dispersal.diagonal=0", "are all 0"),
    ("aphid.upper_temperature=3", "must be above aphid.base_temperature = 4"),
    ("aphid.survival=[[5,1],[2,1]]", "aphid.survival: a curve's temperatures must rise"),
    ("aphid.survival=[[5,2]]", "aphid.survival = 2 is out of range"),
    ("immigration.counts=[1,2.5]", "immigration.counts = 2.5 is refused"),
    ("spray=[{day=80}]", "spray.kill is missing"),
    ("spray=[{day=80,kil=1}]", "unknown key spray.kil"),
    ("spray=[{day=80,kill=1,area=[5,5,5,9]}]", "spray.area = [5, 5, 5, 9] is out of range"),
    ("spray_rule.degree_days=100", "spray_rule.kill is missing"),
    ("seabass.hosts=5", 'seabass.hosts does not apply with model = "bydv"'),
    ("model=seabass;field.width=1000", 'field.width does not apply with model = "seabass"'),
])
def test_a_bad_setting_is_refused_by_name(padi, assignments, message):
    flags = [word for assignment in assignments.split(";") for word in ("--set", assignment)]
    assert message in padi.refusal("run", *flags)


@pytest.mark.parametrize("text, message", [
    ("seed = 1\n[field]\nwidth = -4\n", "s.toml: line 3: field.width = -4 is out of range"),
    ("seed = 1\nseed = 2\n", "s.toml: line 2"),
    ('"field.width" = 4\n[field]\nwidth = 5\n', "field.width is set twice"),
    ("[feild]\n", "unknown key feild"),
    ("[spray_rule]\n", "spray_rule.kill is missing"),
    ('weather.file = "C:\\data"\n', "'single quotes'"),
    ("title = “x”\n", "line 1: this is not TOML; look for curly quotes"),
    ('seed = 1\nreplicate = 1x"é"\n', "line 2: this is not TOML"),
    ('"größe" = 1\n', "unknown key größe"),
    ("[versions]\nformat = 2\n", "versions.format = 2 is out of range"),
    ("a" + ".a" * 400_000 + " = 1", "nesting is too deep"),
    ("a = " + "[" * 400_000, "nesting is too deep"),
    ("#" * (2**22 + 1), "larger than the limit of 4 MB"),
], ids=lambda value: ascii(value[:20]))
def test_a_bad_file_is_refused_with_its_cause(padi, tmp_path, text, message):
    (tmp_path / "s.toml").write_text(text, encoding="utf-8")
    assert message in padi.refusal("run", "s.toml")


def test_another_stream_version_runs_with_a_notice(padi, tmp_path):
    (tmp_path / "s.toml").write_text("[versions]\nformat = 1\nstream = 0\n")
    assert "stream version 0" in padi("run", "s.toml", "--side", 5).stderr


def test_padi_weather_prints_a_period_or_the_whole_file(padi, tmp_path):
    (tmp_path / "w.csv").write_text(WEATHER)
    assert len(padi.table("weather", "w.csv")) == 31
    result = padi("weather", "w.csv", "--start", "2024-03-30", "--days", 2)
    assert result.stdout == "date,temperature\n2024-03-30,16.65\n2024-03-31,17.2\n"
    assert "tmin" in result.stderr
    assert "field.width does not apply" in padi.refusal("weather", "w.csv", "--set=field.width=3")


def test_a_gap_is_refused_before_the_first_day_or_filled(padi, tmp_path):
    (tmp_path / "w.csv").write_text(WEATHER.replace("2024-03-05,0.5,5.3", "2024-03-05,,"))
    run = ["run", "--side", 5, "--weather", "w.csv", "--start", "2024-03-01"]
    assert "2024-03-05" in padi.refusal(*run)
    assert padi.table(*run, "--set", "weather.fill_gaps=1")[4]["temperature"] == 2.9
    assert "2024-04-01" in padi.refusal(*run[:-1], "2024-03-06")


@pytest.mark.parametrize("assignments, notice", [
    ("aphid.fecundity=2;aphid.births_per_degree_day=0.1", "births_per_degree_day has no effect"),
    ("immigration.counts=[1];immigration.days=9", "immigration.days has no effect"),
    ("field.width=1;field.height=1", "no aphid arrives"),
    ("weather.temperature=[10,5, 11,2]", "only the first 2 of the 4 values"),
    ("spray_rule.kill=0;spray_rule.days=2", "spray_rule.days has no effect"),
    ("dispersal.kernel=cauchy;dispersal.scale=1;dispersal.wind_towards=90",
     "wind_towards has no effect with dispersal.wind_concentration = 0"),
    ("aphid.fecundity=1;aphid.adult_ageing=0.1;aphid.nymph_development=0.1;"
     "aphid.base_temperature=9", "base_temperature has no effect"),
])
def test_a_setting_that_does_nothing_gets_a_notice(padi, assignments, notice):
    flags = [f"--set={assignment}" for assignment in assignments.split(";")]
    assert notice in padi("run", "--days", 2, *flags).stderr


def test_none_takes_back_a_key_without_a_default(padi):
    printed = settings(padi, EXAMPLES / "autumn.toml", "--set", "aphid.plant_capacity=none",
                       "--set", "immigration.counts=none")
    assert "plant_capacity" not in printed["aphid"] and "counts" not in printed["immigration"]


def test_none_takes_back_sprays_and_weather(padi, tmp_path):
    (tmp_path / "s.toml").write_text(
        'spray = [{day = 80, kill = 1}]\nweather = {file = "absent.csv", unit = "F"}\n')
    none = [f"--set={key}=none" for key in ("spray", "weather.file")]
    assert padi("run", "s.toml", "--side", 30, *none).stdout == padi("run", "--side", 30).stdout


def test_one_number_of_one_spray_can_be_set(padi):
    run = ["run", "--side", 50, "--set"]
    two = "spray=[{day=75, kill=0.2}, {day=%d, kill=0.5}]"
    assert padi(*run, two % 80, "--set", "spray.2.day=90").stdout == padi(*run, two % 90).stdout
    assert "has 2 sprays" in padi.refusal(*run, two % 80, "--set", "spray.3.day=90")
    assert "in spray 2, spray.day = 0" in padi.refusal(*run, two % 0)


def test_a_printed_scenario_finds_its_weather_wherever_it_is_saved(padi, tmp_path):
    (tmp_path / "sub").mkdir()
    (tmp_path / "sub/w.csv").write_text("date,temperature\n2024-05-03,14\n")
    (tmp_path / "sub/a.toml").write_text(
        'weather.file = "w.csv"\nseason = {start = 2024-05-03, days = 1}\n')
    (tmp_path / "sub/b.toml").write_text(padi("scenario", "sub/a.toml").stdout)
    assert padi("run", "sub/b.toml").stdout == padi("run", "sub/a.toml").stdout


def test_a_weather_file_called_none_is_read(padi, tmp_path):
    (tmp_path / "none").write_text("date,temperature\n2024-05-03,14\n")
    assert padi.table("weather", "none") == [{"date": "2024-05-03", "temperature": 14}]


def test_a_new_start_for_dated_temperatures_is_noticed(padi, tmp_path):
    (tmp_path / "s.toml").write_text(
        "weather.temperature = [9, 11]\nseason = {start = 2024-05-03, days = 2}\n")
    assert padi("run", "s.toml", "--side", 30).stderr == ""
    moved = padi("run", "s.toml", "--side", 30, "--start", "2024-05-04")
    assert "moves with the new start" in moved.stderr


def test_crowding_is_charged_a_tally_for_each_thread_that_has_a_tile(padi):
    run = ["run", "--days", 1, "--set", "aphid.plant_capacity=5", "--set", "field.tile=1000",
           "--threads", 8, "--memory", "10MB"]
    padi(*run, "--side", 1000)
    assert "smaller field.tile" in padi.refusal(*run, "--side", 2000)


def test_a_number_on_the_command_line_may_have_leading_zeros(padi):
    padded = padi("run", "--side", "030", "--replicate", "08", "--set", "aphid.survival=.9")
    assert padded.stdout == padi("run", "--side", 30, "--replicate", 8,
                                 "--set", "aphid.survival=0.9").stdout


@pytest.mark.parametrize("text, hint", [
    ('field.width = "300"', "remove the quotes"),
    ("aphid.survival = '0.9'", "remove the quotes"),
    ("immigration.counts = [1, '2']", "remove the quotes"),
    ("seed =\u00a04", "no-break space"),
    ("field.width = 1\u202f000", "no-break space"),
    ("\u00a0seed = 4", "no-break space"),
])
def test_a_slip_that_is_hard_to_see_gets_a_hint(padi, tmp_path, text, hint):
    (tmp_path / "s.toml").write_text(text, encoding="utf-8")
    assert hint in padi.refusal("run", "s.toml")


def test_weather_files_are_joined(padi, tmp_path):
    head, *rows = WEATHER.splitlines(keepends=True)
    (tmp_path / "farm").mkdir()
    for name, part in {"w": rows, "farm/a": rows[:12], "farm/b": rows[10:],
                       "other": ["2024-03-05,1,2\n"]}.items():
        (tmp_path / f"{name}.csv").write_text(head + "".join(part))
    (tmp_path / "farm/s.toml").write_text('weather.file = ["a.csv", "b.csv"]')
    run = ["run", "--side", 30, "--start", "2024-03-01"]
    whole = padi(*run, "--weather", "w.csv").stdout
    for way in (["farm/s.toml"], ["--weather", "farm/a.csv", "--add-weather", "farm/b.csv"],
                ["--add-weather", "farm/b.csv", "--weather", "x", "--weather", "farm/a.csv"],
                ["--set", 'weather.file=["farm/b.csv", "farm/a.csv"]']):
        assert padi(*run, *way).stdout == whole
    assert len(settings(padi, "farm/s.toml", "--start", "2024-03-01")["weather"]["file"]) == 2
    assert padi("weather", "farm/a.csv", "--add-weather", "farm/b.csv").stdout == padi(
        "weather", "w.csv").stdout
    message = padi.refusal(*run, "farm/s.toml", "--add-weather", "other.csv")
    assert "other.csv" in message and "a.csv" in message
