# A field that is stepped from the caller's own loop.

new_simulation <- function(pointer) {
  warn_of(call_library("take_notices", pointer))
  structure(list(pointer = pointer), class = "padi_simulation")
}

open_field <- function(given) {
  collect_unused_fields()
  new_simulation(call_library("open_field", arguments_of(given)))
}

call_field <- function(routine, field, ...) {
  call_library(routine, if (inherits(field, "padi_simulation")) field$pointer, ...)
}

padi_simulation <- function(scenario = NULL, settings = NULL, preset = NULL, weather = NULL,
                            trap = NULL, pictures = TRUE, threads = NULL, memory = NULL) {
  open_field(own_arguments())
}

padi_load <- function(path, pictures = TRUE, threads = NULL, memory = NULL) {
  if (is.null(path)) refuse("path must be a file's name")
  open_field(own_arguments())
}

padi_save <- function(field, path) {
  call_field("save", field, arguments_of(list(path = path)))
  invisible(field)
}

padi_copy <- function(field) {
  collect_unused_fields()
  new_simulation(call_field("copy", field))
}

padi_step <- function(field, temperature = NULL, rates = NULL) {
  day <- arguments_of(list(temperature = temperature, rates = rates))
  invisible(list2DF(call_field("step", field, day)))
}

padi_set <- function(field, settings = NULL, weather = NULL, trap = NULL) {
  call_field("change", field, arguments_of(own_arguments()[-1]))
  warn_of(call_field("take_notices", field))
  invisible(field)
}

padi_results <- function(field) {
  new_result(call_field("outcome", field), "padi_run")
}

padi_census <- function(field) {
  list2DF(call_field("census", field))
}

padi_aphids <- function(field) {
  if (padi_census(field)$aphids > .Machine$integer.max) {
    refuse("a data frame cannot have a row for each of so many aphids: use padi_count_aphids()",
           class = "padi_population_limit")
  }
  list2DF(call_field("aphids", field))
}

padi_count_aphids <- function(field, block = 1, carriers = FALSE) {
  call_field("count_aphids", field, arguments_of(list(block = block, carriers = carriers)))
}

padi_plants <- function(field) {
  call_field("plants", field)
}

padi_add_aphids <- function(field, aphids = NULL, ...) {
  call_field("add_aphids", field, table_of(aphids, list(...)))
  invisible(field)
}

padi_remove_aphids <- function(field, which) {
  if (!is.logical(which) || anyNA(which)) {
    refuse("which must be TRUE or FALSE for each aphid, and never NA: turn 0 and 1 into those ",
           "with as.logical(), and numbers of rows with %in%")
  }
  invisible(call_field("remove_aphids", field, as.raw(which)))
}

padi_inoculate <- function(field, x, y) {
  invisible(call_field("inoculate", field, table_of(NULL, list(x = x, y = y))))
}

print.padi_simulation <- function(x, ...) {
  words <- call_field("describe", x)
  cat("A padi field of ", words[1], "\n", sep = "")
  if (words[2] != "") cat("Vector kernels: ", words[2], "\n", sep = "")
  invisible(x)
}
