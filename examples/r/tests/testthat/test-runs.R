test_that("stored scenarios give the program's numbers", {
  files <- list.files(in_checkout(c("examples/scenarios", "tests/cli/stored")), "\\.toml$",
                      recursive = TRUE, full.names = TRUE)
  expect_gte(length(files), 8)
  for (file in files) expect_same(quietly(padi_run(file))$daily, program("run", file))
  for (preset in c("winter-barley", "winter-wheat")) {
    expect_same(quietly(padi_run(settings = small, preset = preset))$daily,
                program("run", "--preset", preset, flags(small)))
  }
})

test_that("R's values mean what TOML's do", {
  means <- function(value, text) {
    expect_same(quietly(padi_run(c(small, value)))$daily, program("run", flags(c(small, text))))
  }
  means(list(seed = "18446744073709551615"), list(seed = "18446744073709551615"))
  means(list(seed = 2^53 - 1), list(seed = "9007199254740991"))
  means(list(season = list(start = as.Date("2024-02-28"), days = 5L)),
        list(season.start = "2024-02-28", season.days = 5))
  means(list(season.start = as.POSIXct("2024-10-01", tz = "Asia/Tokyo")),
        list(season.start = "2024-10-01"))
  means(list(weather.temperature = quantile(c(8, 9), 0.5)), list(weather.temperature = 8.5))
  means(list(immigration.counts = 1e5), list(immigration.counts = "[100000]"))
  means(list(aphid.fecundity = cbind(celsius = c(0, 20), births = c(0, 2.5))),
        list(aphid.fecundity = "[[0, 0], [20, 2.5]]"))
  means(list(spray = data.frame(day = c(80, 90), kill = c(0.5, 0.9), days = c(NA, 3))),
        list(spray = "[{day = 80, kill = 0.5}, {day = 90, kill = 0.9, days = 3}]"))
  means(list(dispersal.kernel = factor("uniform"), aphid.plant_capacity = NULL),
        list(dispersal.kernel = "uniform"))
})

test_that("a decimal comma for printing changes nothing", {
  settings <- c(small, aphid.survival = 0.95, season.start = "2024-10-01")
  usual <- quietly(padi_run(settings, weather = weather))
  before <- options(OutDec = ",", digits = 3, scipen = -9)
  on.exit(options(before))
  expect_identical(quietly(padi_run(settings, weather = weather))$daily, usual$daily)
})

test_that("data frames are read as their files are", {
  settings <- c(small, crop.sown = "2024-09-20", preset = "winter-barley")
  expected <- program("run", flags(settings), "--weather", as_file(weather),
                      flags(list(immigration.trap = as_file(trap))))
  local_days <- transform(weather, date = as.POSIXct(format(date), tz = "Pacific/Auckland"))
  for (temperatures in list(weather, local_days, list(weather[1:99, ], as_file(weather[-1, ])))) {
    expect_same(quietly(padi_run(settings, weather = temperatures, trap = trap))$daily, expected)
  }
})

test_that("a zone may be a matrix", {
  grid <- matrix(FALSE, 80, 120)
  grid[11:30, 41:120] <- TRUE
  zones_of <- function(...) padi_run(c(small, list(zone = list(name = "a", aphids = 1, ...))))$zones
  expected <- zones_of(area = c(40, 10, 120, 30))
  expect_equal(expected$plants[1], sum(grid))
  expect_identical(zones_of(grid = grid), expected)
  expect_identical(zones_of(grid = 1 * grid[10 * 1:8, 10 * 1:12], block = 10), expected)
})

test_that("counts above 2^31 stay exact", {
  vast <- list(field.width = 100003, field.height = 99991, immigration.days = 0, season.days = 1,
               zone = list(name = "corner", area = c(0, 0, 3, 1)))
  result <- quietly(padi_run(vast))
  expect_identical(result$daily$plants, 9999399973)
  expect_identical(result$zones$plants, c(3, 9999399970))
  expect_identical(padi_census(stepped(vast, 1))$plants, 9999399973)
})

test_that("checkpoints pass to and from the program", {
  theirs <- tempfile()
  ours <- tempfile()
  program("run", flags(small), "--until=80", "--checkpoint", theirs)
  padi_run(small, until = 80, checkpoint = ours)
  expect_identical(readBin(ours, raw(), 1e7), readBin(theirs, raw(), 1e7))
  change <- list(aphid.survival = 0.8, season.days = 40)
  expect_same(padi_resume(theirs, change)$daily, program("resume", ours, flags(change)))
  expect_same(quietly(padi_resume(in_checkout("tests/cli/stored/version-2.checkpoint")))$daily,
              read_table(in_checkout("tests/cli/stored/version-2.csv")))
})

test_that("notices are warnings", {
  expect_warning(result <- padi_run(c(small, list(spray = list(day = 300, kill = 1)))),
                 "the spray on day 300 has no effect", class = "padi_notice")
  expect_match(result$notices, "has no effect")
})

test_that("a stored result still prints, plots and reports", {
  file <- tempfile()
  saveRDS(padi_run(c(small, title = "\"></iframe> \u00e9")), file)
  result <- readRDS(file)
  expect_output(print(result), "day 100: .* of 9,600 plants infected.*31 rows of 20 columns")
  expect_identical(as.data.frame(result), result$daily)
  pdf(NULL)
  on.exit(dev.off())
  plot(result, "map")
  expect_equal(mean(par("usr")[3:4]), 80 * 0.125 / 2)
  plot(result)
  expect_equal(mean(par("usr")[1:2]), 85)
  report <- padi_report(result, file)
  expect_identical(readBin(file, raw(), 1e7), charToRaw(report$html))
  expect_match(report$html, "\u00e9")
  skip_if_not_installed("knitr")
  expect_match(knitr::knit_print(report), "^\n\n<iframe [^<>\n]*></iframe>\n\n$")
})
