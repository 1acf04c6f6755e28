expect_refusal <- function(code, message) {
  testthat::expect_error(code, message, class = "padi_invalid_input", fixed = TRUE)
}

test_that("a refusal names its cause in R's words", {
  expect_refusal(padi_run(list(field.widht = 3)), "the nearest known one is field.width")
  expect_refusal(padi_run(list(field.width = 0)), "field.width = 0 is out of range: allowed 1 to")
  expect_refusal(padi_run(list(field.width = NA)), "field.width is NA: give a value, or NULL")
  expect_refusal(padi_run(list(aphid.survival = NA_real_)), "aphid.survival = nan is out of range")
  expect_refusal(padi_run(list(seed = 2^53 + 1)), "is refused: allowed a whole number")
  expect_refusal(padi_run(list(seed = 1, seed = 2)), "seed is set twice")
  expect_refusal(padi_run(list(seed = 1, 2)), "some values have names and some have none")
  expect_refusal(padi_run(list(seed = sum)), "seed cannot be of class function")
  expect_refusal(padi_run(settings = 2), "keys with their values, as list(seed = 2)")
  expect_refusal(padi_run(list(zone = list(name = "a", grid = matrix(NA)))), "only TRUE and FALSE")
  expect_refusal(padi_run("missing.toml"), "cannot read the scenario missing.toml")
  expect_refusal(padi_run(weather = weather[-20, ], list(season.start = "2024-09-01")),
                 "2024-09-20")
  expect_refusal(padi_run(progress = NA), "progress must be TRUE or FALSE")
  expect_refusal(padi_sensitivity(method = "sobol", vary = "aphid.survival", output = "aphids"),
                 "Keep it inside with vary = list(aphid.survival = c(")
  expect_refusal(padi_report(1), "result must be from padi_run()")
  expect_refusal(plot(padi_run(farm), "map"), "no field of plants")
  expect_refusal(padi_simulation(farm), "runs whole, with padi_run()")
  expect_error(padi_ensemble(small), "replicates")
})

test_that("a field is as it was after a refusal", {
  field <- stepped()
  twin <- padi_copy(field)
  expect_refusal(padi_step(field, NA_real_), "temperature = nan is out of range")
  expect_refusal(padi_step(field, c(9, 10)), "temperature = a list of 2 is refused")
  expect_refusal(padi_add_aphids(field, x = c(1, 120), y = 0), "in row 2 of 2, x = 120 is out of")
  expect_refusal(padi_add_aphids(field, x = 1, y = 1, stage = c("nymph", NA)), "stage is missing")
  expect_refusal(padi_add_aphids(field, x = factor(5), y = 1), "x must hold numbers")
  expect_refusal(padi_remove_aphids(field, TRUE), "read its aphids again")
  expect_refusal(padi_remove_aphids(field, c(0, 1, 1)), "TRUE or FALSE for each aphid")
  expect_refusal(padi_remove_aphids(field, NA), "never NA")
  expect_refusal(padi_set(field, list(aphid.survival = 0, field.width = 5)), "field.width is fixed")
  expect_identical(future_of(field), future_of(twin))
})

test_that("what is no field is refused", {
  expect_refusal(padi_step(unserialize(serialize(stepped(), NULL))), "use padi_save()")
  expect_refusal(padi_step(small), "field must be from padi_simulation()")
  forged <- structure(list(pointer = new("externalptr")), class = "padi_simulation")
  expect_refusal(padi_aphids(forged), "field must be from padi_simulation()")
})

test_that("a lack of memory or of disk has its own class", {
  field <- padi_simulation(small, memory = 2e6)
  expect_error(for (day in 1:300) padi_step(field, 20), class = "padi_population_limit")
  expect_gt(max(padi_results(field)$daily$aphids), 10000)
  skip_if_not(file.exists("/dev/full"))
  expect_error(padi_save(stepped(), "/dev/full"), "No space", class = "padi_file_error")
})

test_that("any value for any argument is taken or refused", {
  values <- list(NULL, NA, NA_character_, TRUE, -1, 0.5, Inf, "", "\xff", character(), list(),
                 list(list()), list(a = NULL), 1i, as.raw(0), globalenv(), quote(a), a ~ b,
                 matrix(1, 2, 2), array(1, c(1, 1, 1)), as.Date(NA), .Date(1e12), Sys.time(),
                 data.frame(), data.frame(a = I(list(1))), factor(NA),
                 as.difftime(1, units = "days"))
  tiny <- list(field.width = 9, field.height = 9)
  field <- stepped(tiny, 0)
  uses <- c(
    lapply(c("seed", "title", "season.start", "weather.temperature", "weather.file", "spray",
             "zone", "immigration.trap", "aphid.fecundity", "field.boundary"), function(key) {
      function(value) padi_run(c(tiny, setNames(list(value), key)))
    }),
    function(value) padi_run(tiny, until = value),
    function(value) padi_run(tiny, list(), threads = value),
    function(value) padi_load(value),
    function(value) padi_step(field, value),
    function(value) padi_step(field, rates = value),
    function(value) padi_add_aphids(field, value),
    function(value) padi_add_aphids(field, x = 1, y = 1, stage = value),
    function(value) padi_inoculate(field, value, 1),
    function(value) padi_remove_aphids(field, value),
    function(value) padi_count_aphids(field, value),
    function(value) padi_contrast(tiny, across = list(spray = value), output = "aphids"),
    function(value) padi_fit(tiny, observed = value, vary = value)
  )
  for (use in uses) {
    for (value in values) {
      expect_silent(tryCatch(quietly(use(value)), padi_invalid_input = identity))
    }
  }
})
