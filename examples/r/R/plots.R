plot.padi_results <- function(x, which = c("season", "map"), ...) {
  details <- details_of(x)
  if (match.arg(which) == "map") plot_map(details, ...) else plot_panels(details, ...)
  invisible(x)
}

plot_panels <- function(details, ...) {
  figure <- frame_of(details$figure)
  panels <- split(figure, factor(figure$panel, unique(figure$panel)))
  curves <- is.null(figure$label)
  margin <- if (curves) 4.5 else min(20, 1 + 0.55 * max(nchar(figure$label)))
  rows <- min(length(panels), 4)
  before <- graphics::par(mfcol = c(rows, ceiling(length(panels) / rows)),
                          mar = c(3.5, margin, 0.5, 1), oma = c(0, 0, 2, 0), mgp = c(2.3, 0.7, 0))
  on.exit(graphics::par(before))
  for (panel in panels) if (curves) draw_curve(panel, ...) else draw_estimates(panel, ...)
  graphics::mtext(details$title, outer = TRUE, font = 2, line = 0.3)
}

# The range of a panel's values and intervals, which may all be missing.
span_of <- function(panel) {
  values <- c(panel$value, panel$low, panel$high)
  if (any(is.finite(values))) range(values, finite = TRUE) else c(0, 1)
}

draw_curve <- function(panel, ...) {
  dated <- !anyNA(panel$date)
  days <- if (dated) panel$date else panel$day
  plot(days, panel$value, type = "n", ylim = span_of(panel), xlab = if (dated) "" else "day",
       ylab = gsub("_", " ", panel$panel[1]))
  if (!is.null(panel$low)) {
    graphics::polygon(c(days, rev(days)), c(panel$low, rev(panel$high)), col = "grey85",
                      border = NA)
  }
  graphics::lines(days, panel$value, ...)
}

draw_estimates <- function(panel, ...) {
  places <- rev(seq_len(nrow(panel)))
  plot(NULL, xlim = span_of(panel), ylim = c(0.5, nrow(panel) + 0.5), xlab = panel$panel[1],
       ylab = "", yaxt = "n")
  graphics::axis(2, places, panel$label, las = 1)
  graphics::segments(panel$low, places, panel$high)
  graphics::points(panel$value, places, ...)
}

plot_map <- function(details, ...) {
  if (length(details$map) == 0) refuse("this result has no field of plants to map")
  percent <- 100 * t(details$map)
  breaks <- pretty(c(0, max(percent, 1e-3, na.rm = TRUE)), 6)
  colours <- grDevices::hcl.colors(length(breaks) - 1, "YlOrRd", rev = TRUE)
  edges <- function(side) seq(0, details$metres[side], length.out = dim(percent)[side] + 1)
  before <- graphics::par(mar = c(4, 4, 3, 7))
  on.exit(graphics::par(before))
  graphics::image(edges(1), edges(2), percent, breaks = breaks, col = colours, asp = 1,
                  main = details$title, xlab = "metres along the rows",
                  ylab = "metres across the rows", ...)
  graphics::legend("topleft", paste("up to", breaks[-1]), fill = colours, title = "% infected",
                   inset = c(1, 0), xpd = TRUE, bty = "n")
}
