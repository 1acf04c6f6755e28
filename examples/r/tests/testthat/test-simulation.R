test_that("the host's temperatures give the program's table, beyond the season too", {
  temperatures <- 6 + 1:45 %% 7
  field <- padi_simulation(small)
  rows <- do.call(rbind, lapply(temperatures, padi_step, field = field))
  expected <- program("run", flags(small), "--days=45",
                      paste0("--set=weather.temperature=[", toString(temperatures), "]"))
  expect_same(padi_results(field)$daily, expected)
  expect_same(rows[names(expected)], expected)
  expect_output(print(field), "120 x 80 plants after 45 days")
})

test_that("aphids are the program's", {
  out <- tempfile()
  program("run", flags(small), "--out", out, "--aphids=95", "--rasters=95")
  field <- stepped(days = 26)
  aphids <- padi_aphids(field)
  expected <- read.csv(file.path(out, "aphids_95.csv"))
  expect_equal(aphids$age, expected$age, tolerance = 2^-23)
  for (name in c("x", "y", "stage", "virus", "incubation")) {
    expect_identical(as.vector(aphids[[name]]), expected[[name]])
  }
  north_first <- as.matrix(read.table(file.path(out, "plants_95.asc"), skip = 6))
  expect_identical(padi_plants(field), unname(north_first[80:1, ]))
  expect_equal(padi_count_aphids(field, 40), unclass(table(aphids$y %/% 40, aphids$x %/% 40)),
               ignore_attr = "dimnames")
})

test_that("rates and bites do what they say", {
  field <- padi_simulation(c(small, immigration.days = 0, dispersal.move_probability = 0))
  padi_add_aphids(field, x = rep(0, 10000), y = 0, stage = "wingless", age = 0.25)
  expect_identical(padi_inoculate(field, c(100, 3, 3), c(7, 9, 9)), 2)
  expect_identical(padi_plants(field)[cbind(c(8, 10, 1), c(101, 4, 1))], c(1L, 1L, 0L))
  census <- padi_step(field, rates = c(adult_ageing = 0.5, fecundity = 2))
  expect_lt(abs(census$births - 20000), 5 * sqrt(20000))
  expect_identical(census$temperature, NA_real_)
  expect_identical(max(padi_aphids(field)$age), 0.75)
})

test_that("aphids that are taken out and put back have the same future", {
  field <- stepped()
  twin <- padi_copy(field)
  aphids <- padi_aphids(field)
  padi_remove_aphids(twin, aphids$x < 50)
  expect_equal(padi_aphids(twin), aphids[aphids$x >= 50, ], ignore_attr = "row.names")
  expect_equal(padi_remove_aphids(twin, padi_aphids(twin)$x >= 50), sum(aphids$x >= 50))
  padi_add_aphids(twin, padi_aphids(twin))
  padi_add_aphids(twin, aphids)
  expect_identical(future_of(twin), future_of(field))
})

test_that("a field is changed, saved and loaded as the program would", {
  change <- list(dispersal.kernel = "gaussian", dispersal.scale = 1, aphid.survival = 0.9)
  field <- stepped(days = 10)
  state <- tempfile()
  padi_save(field, state)
  padi_set(field, change)
  for (day in 1:21) padi_step(field)
  end <- tempfile()
  expect_same(padi_results(field)$daily,
              program("resume", state, flags(change), "--checkpoint", end))
  expect_identical(future_of(padi_load(end)), future_of(field))
})

test_that("the vector kernels are on", {
  skip_if_not(file.exists("/proc/cpuinfo") && any(grepl(" avx2 ", readLines("/proc/cpuinfo"))))
  expect_output(print(padi_simulation(small)), "Vector kernels: AVX")
})

test_that("the ladybirds eat what those of the C++ example do", {
  expected <- system2(file.path(folder_in("PADI_BIN"), "ladybirds"), stdout = TRUE)
  example <- system.file("examples", "ladybirds.R", package = "padi")
  expect_identical(capture.output(source(example, local = new.env())), expected)
})
