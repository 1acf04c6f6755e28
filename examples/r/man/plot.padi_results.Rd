\name{plot.padi_results}
\alias{plot.padi_results}
\alias{print.padi_results}
\alias{as.data.frame.padi_results}
\title{Show a result}
\description{
The plot of a run or an ensemble shows its season, and an ensemble's band holds the middle 90\% of
its replicates. That of another experiment shows its estimates with their intervals. The map shows
the share of a run's plants that are infected on its last day.

A result is plain data, so \code{saveRDS} keeps it whole.
}
\usage{
\method{plot}{padi_results}(x, which = c("season", "map"), ...)

\method{print}{padi_results}(x, ...)

\method{as.data.frame}{padi_results}(x, ...)
}
\arguments{
\item{x}{The result of a run or an experiment.}
\item{which}{What to draw.}
\item{...}{For \code{plot}, graphical parameters of the lines, the points or the image.}
}
\value{\code{as.data.frame} gives the result's first table. The others give \code{x}, invisibly.}
\examples{
result <- padi_run(list(field.width = 400, field.height = 100))
result
plot(result)
plot(result, "map")
}
