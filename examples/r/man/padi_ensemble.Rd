\name{padi_ensemble}
\alias{padi_ensemble}
\alias{padi_sensitivity}
\alias{padi_contrast}
\alias{padi_fit}
\title{Experiments on a scenario}
\description{
\code{padi_ensemble} sums up replicates. \code{padi_sensitivity} finds which keys an output depends
on. \code{padi_contrast} compares choices over years and replicates. \code{padi_fit} estimates keys
from observations. Each takes either model, and does its runs side by side.
}
\usage{
padi_ensemble(scenario = NULL, settings = NULL, replicates, precision = NULL,
              output = NULL, preset = NULL, weather = NULL, trap = NULL,
              threads = NULL, memory = NULL, progress = interactive())

padi_sensitivity(scenario = NULL, settings = NULL, method, vary, output, samples = NULL,
                 replicates = NULL, preset = NULL, weather = NULL, trap = NULL,
                 threads = NULL, memory = NULL, progress = interactive())

padi_contrast(scenario = NULL, settings = NULL, across, output, years = NULL,
              replicates = NULL, preset = NULL, weather = NULL, trap = NULL,
              threads = NULL, memory = NULL, progress = interactive())

padi_fit(scenario = NULL, settings = NULL, observed, vary, particles = NULL,
         runs = NULL, fit_until = NULL, check = NULL, columns = NULL, site = NULL,
         date_format = NULL, preset = NULL, weather = NULL, trap = NULL,
         threads = NULL, memory = NULL, progress = interactive())
}
\arguments{
\item{scenario, settings, preset, weather, trap, threads, memory, progress}{As in
  \code{\link{padi_run}}.}
\item{replicates}{The runs of each set of values, or with a precision the most. The default is 10
  for a contrast and for \code{"oat"}, and otherwise 1.}
\item{precision}{Stop once the 95\% interval of the output is within this share of its mean.}
\item{output}{A column of the daily table, which is taken on the last day.}
\item{method}{\code{"oat"} (one key at a time), \code{"morris"} or \code{"sobol"}.}
\item{vary}{Keys with their ranges, as \code{list(aphid.survival = c(0.9, 1))}. A sensitivity
  analysis also takes names alone. For a fit, \code{list(low, high, "log")} makes the prior
  uniform in the logarithm.}
\item{samples}{Trajectories for \code{"morris"} (20), or base points for \code{"sobol"} (512).}
\item{across}{A list of keys, each with the values to compare. Every combination is run.}
\item{years}{The scenario is moved to start in each of these, as in \code{2015:2024}.}
\item{observed}{A file or a data frame with \code{date} or \code{day}, and columns named like the
  daily table's. \code{NAME_se} gives a value's standard error, or \code{NAME_n} the plants
  sampled.}
\item{particles}{Samples of the posterior (500).}
\item{runs}{The most runs that a fit does.}
\item{fit_until}{Fit the observations up to this day, and check the fit on the later ones.}
\item{check}{More observations, on which the fit is only checked.}
\item{columns}{padi's columns from the table's, as \code{c(aphids_per_plant = "3*nymphs+3*adults")}.}
\item{site}{The site meant, in a table of several.}
\item{date_format}{The form of the table's dates, such as \code{"DD/MM/YYYY"}.}
}
\value{
A \link[=plot.padi_results]{result}: a list of \code{notices} and the program's tables. An ensemble
has \code{summary} and \code{replicates}, a sensitivity analysis \code{indices} and \code{runs}, and
a contrast \code{contrast} and \code{runs}. A fit has \code{posterior}, \code{samples},
\code{expected} and \code{predictions}, and the fitted \code{scenario} in TOML.
}
\examples{
small <- list(field.width = 100, field.height = 100)
plot(padi_ensemble(small, replicates = 20))

padi_sensitivity(small, method = "morris", output = "aphids",
                 vary = list(aphid.survival = c(0.9, 1), weather.temperature = c(8, 12)))

padi_contrast(small, output = "plants_infected",
              across = list(spray = list(NULL, list(day = 80, kill = 0.9))))

seen <- data.frame(day = c(85, 100), aphids = c(700, 3000), aphids_se = c(100, 400))
padi_fit(small, observed = seen, vary = list(aphid.survival = c(0.9, 1)), particles = 50)
}
