padi_report <- function(result, path = NULL, progress = interactive()) {
  details <- details_of(result)
  if (!is.null(path) && !(is.character(path) && isTRUE(nzchar(path, keepNA = TRUE)))) {
    refuse("path must be a file's name")
  }
  html <- details$report
  if (html == "") {
    html <- carry_out("report", list(recipe = details$recipe, progress = progress))$report
  }
  report <- structure(list(html = html), class = "padi_report")
  if (is.null(path)) return(report)
  writeBin(charToRaw(html), path)
  invisible(report)
}

print.padi_report <- function(x, ...) {
  cat("A padi report of", round(nchar(x$html, "bytes") / 1000), "kB\n")
  if (interactive()) {
    file <- tempfile("padi", fileext = ".html")
    writeBin(charToRaw(x$html), file)
    getOption("viewer", utils::browseURL)(file)
  }
  invisible(x)
}

# A frame keeps the page's styles and scripts apart from the notebook's. The text is on one line,
# which Markdown leaves alone.
report_frame <- function(x, ...) {
  html <- x$html
  entities <- c("&" = "&amp;", "\"" = "&quot;", "<" = "&lt;", ">" = "&gt;", "\n" = "&#10;")
  for (character in names(entities)) {
    html <- gsub(character, entities[[character]], html, fixed = TRUE)
  }
  paste0("<iframe title=\"padi report\" sandbox=\"allow-scripts allow-downloads\" ",
         "style=\"width: 100%; height: 900px; border: 0\" srcdoc=\"", html, "\"></iframe>")
}

knit_report <- function(x, ...) {
  knitr::asis_output(paste0("\n\n", report_frame(x), "\n\n"))
}
