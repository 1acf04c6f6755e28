\name{padi_simulation}
\alias{padi_simulation}
\alias{padi_step}
\alias{padi_set}
\alias{padi_results}
\alias{padi_copy}
\alias{padi_save}
\alias{padi_load}
\alias{print.padi_simulation}
\title{Step a field from your own loop}
\description{
\code{padi_simulation} makes a field whose clock and weather are yours. \code{padi_step} runs one
day, also beyond the scenario's season. \code{padi_set} changes settings from the next day on; the
field's size and its zones' places are fixed. \code{padi_results} gives the days so far.

A field changes in place, so assigning it makes no copy: \code{padi_copy} does. Nor can
\code{saveRDS} store it. \code{padi_save} and \code{padi_load} do, in a checkpoint that the program
and the Python package also read and write.
}
\usage{
padi_simulation(scenario = NULL, settings = NULL, preset = NULL, weather = NULL,
                trap = NULL, pictures = TRUE, threads = NULL, memory = NULL)

padi_step(field, temperature = NULL, rates = NULL)

padi_set(field, settings = NULL, weather = NULL, trap = NULL)

padi_results(field)

padi_copy(field)

padi_save(field, path)

padi_load(path, pictures = TRUE, threads = NULL, memory = NULL)

\method{print}{padi_simulation}(x, ...)
}
\arguments{
\item{scenario, settings, preset, weather, trap, threads, memory}{As in \code{\link{padi_run}}.}
\item{pictures}{Whether to keep the report's maps, which takes some time on each day.}
\item{field, x}{A field.}
\item{temperature}{The day's mean, in degrees Celsius. With no rates either, the scenario gives it.}
\item{rates}{A named list or vector with any of \code{nymph_development} and \code{adult_ageing}
  (shares of a stage), \code{fecundity} (births for each adult) and \code{survival} (a chance). The
  others follow from the temperature. Without one they are 0, and the survival is 1.}
\item{path}{A checkpoint's file. One of another kind is never replaced.}
\item{...}{Not used.}
}
\value{
\code{padi_step} gives the day's \link[=padi_census]{census}, invisibly. \code{padi_results} gives a
result like that of \code{\link{padi_run}}. The others give a field.
}
\seealso{\code{\link{padi_aphids}}, to look at a field and to intervene.}
\examples{
field <- padi_simulation(list(field.width = 200, field.height = 200))
for (celsius in seq(8, 14, length.out = 20)) padi_step(field, celsius)

harsher <- padi_copy(field)
padi_set(harsher, list(aphid.survival = 0.5))
c(padi_step(field, 12)$aphids, padi_step(harsher, 12)$aphids)

state <- tempfile()
padi_save(field, state)
padi_load(state)
}
