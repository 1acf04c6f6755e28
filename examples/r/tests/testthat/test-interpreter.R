test_that("Ctrl-C stops long work that shows its progress, and R goes on", {
  endless <- paste("list(field.width = 2000, field.height = 2000, season.days = 3660,",
                   "aphid.plant_capacity = 5), progress = TRUE)")
  for (call in c("padi::padi_run(", "padi::padi_ensemble(replicates = 50, ")) {
    out <- output_of(
      "on_progress <- function(line) {",
      "  if (grepl('[0-9] %', conditionMessage(line))) tools::pskill(Sys.getpid(), tools::SIGINT)",
      "}",
      paste0("tryCatch(withCallingHandlers(", call, endless, ", message = on_progress),"),
      "         interrupt = function(condition) cat('interrupted\\n'))",
      "while (sum(system.time(Sys.sleep(0.2))[1:2]) > 0.02) next",
      "cat(nrow(padi::padi_run(list(field.width = 50))$daily), '\\n', sep = '')"
    )
    expect_identical(out, c("interrupted", "31"))
  }
})

test_that("no handler, limit, locale or random state changes", {
  skip_if_not(file.exists("/proc/self/limits"))
  expect_identical(output_of(
    "state <- function() {",
    "  masks <- grep('^Sig(Cgt|Ign|Blk)', readLines('/proc/self/status'), value = TRUE)",
    "  list(substring(masks, nchar(masks) - 6), # glibc has two later signals for its threads",
    "       readLines('/proc/self/limits'), Sys.getlocale(), exists('.Random.seed'))",
    "}",
    "before <- state()",
    "report <- padi::padi_report(padi::padi_run())",
    "cat(identical(state(), before), '\\n', sep = '')"
  ), "TRUE")
})

test_that("forked workers run on after their parent's threads", {
  last <- function(seed) padi_run(list(seed = seed), threads = 2)$daily$aphids[31]
  expected <- lapply(1:2, last)
  expect_identical(parallel::mclapply(1:2, last, mc.cores = 2), expected)
})

test_that("the manual's code runs", {
  page <- c(readLines(in_checkout("README.md")), readLines(in_checkout("docs/r.md")))
  fences <- which(startsWith(page, "```"))
  opening <- which(page[fences] == "```r")
  expect_gt(length(opening), 2)
  code <- page[unlist(Map(seq, fences[opening] + 1, fences[opening + 1] - 1))]
  out <- output_of("setwd(tempdir())", code, "cat('\\nended\\n')")
  expect_identical(out[length(out)], "ended")
})

test_that("the package has the library's version", {
  printed <- system2(file.path(folder_in("PADI_BIN"), "padi"), "--version", stdout = TRUE)
  expect_match(printed[1], format(packageVersion("padi")), fixed = TRUE)
})
