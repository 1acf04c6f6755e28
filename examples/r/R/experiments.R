padi_ensemble <- function(scenario = NULL, settings = NULL, replicates, precision = NULL,
                          output = NULL, preset = NULL, weather = NULL, trap = NULL,
                          threads = NULL, memory = NULL, progress = interactive()) {
  new_result(carry_out("ensemble", own_arguments()), "padi_ensemble")
}

padi_sensitivity <- function(scenario = NULL, settings = NULL, method, vary, output, samples = NULL,
                             replicates = NULL, preset = NULL, weather = NULL, trap = NULL,
                             threads = NULL, memory = NULL, progress = interactive()) {
  new_result(carry_out("sensitivity", own_arguments()), "padi_sensitivity")
}

padi_contrast <- function(scenario = NULL, settings = NULL, across, output, years = NULL,
                          replicates = NULL, preset = NULL, weather = NULL, trap = NULL,
                          threads = NULL, memory = NULL, progress = interactive()) {
  new_result(carry_out("contrast", own_arguments()), "padi_contrast")
}

padi_fit <- function(scenario = NULL, settings = NULL, observed, vary, particles = NULL,
                     runs = NULL, fit_until = NULL, check = NULL, columns = NULL, site = NULL,
                     date_format = NULL, preset = NULL, weather = NULL, trap = NULL,
                     threads = NULL, memory = NULL, progress = interactive()) {
  new_result(carry_out("fit", own_arguments()), "padi_fit")
}
