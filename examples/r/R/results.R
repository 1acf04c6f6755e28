# A result is a list of its tables and notices. What only its methods need is in an attribute.
new_result <- function(outcome, class) {
  fitted <- if (outcome$fitted != "") list(scenario = outcome$fitted)
  structure(c(lapply(outcome$tables, frame_of), fitted, list(notices = outcome$notices)),
            details = outcome[c("title", "summary", "figure", "map", "metres", "report", "recipe")],
            class = c(class, "padi_results"))
}

details_of <- function(result) {
  if (!inherits(result, "padi_results") || is.null(attr(result, "details"))) {
    refuse("result must be from padi_run(), padi_results() or one of padi's experiments")
  }
  attr(result, "details")
}

print.padi_results <- function(x, ...) {
  details <- details_of(x)
  cat(details$title, "\n", details$summary, "\n", sep = "")
  tables <- Filter(is.data.frame, unclass(x))
  if ("label" %in% names(details$figure)) print(tables[[1]], row.names = FALSE, ...)
  cat(sprintf("$%s: %d rows of %d columns\n", names(tables), vapply(tables, nrow, 0L),
              vapply(tables, ncol, 0L)), sep = "")
  if (length(x$notices) > 0) cat("$notices: ", length(x$notices), "\n", sep = "")
  invisible(x)
}

as.data.frame.padi_results <- function(x, ...) {
  x[[1]]
}
