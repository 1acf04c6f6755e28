padi_run <- function(scenario = NULL, settings = NULL, preset = NULL, weather = NULL, trap = NULL,
                     until = NULL, checkpoint = NULL, pictures = FALSE, threads = NULL,
                     memory = NULL, progress = interactive()) {
  new_result(carry_out("run", own_arguments()), "padi_run")
}

padi_resume <- function(path, settings = NULL, weather = NULL, trap = NULL, until = NULL,
                        checkpoint = NULL, threads = NULL, memory = NULL,
                        progress = interactive()) {
  new_result(carry_out("resume", own_arguments()), "padi_run")
}
