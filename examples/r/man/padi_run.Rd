\name{padi_run}
\alias{padi_run}
\alias{padi_resume}
\title{Run a scenario}
\description{
\code{padi_run} runs a scenario of either model. \code{padi_resume} runs on from a checkpoint that
this package, the Python package or the program saved, and its settings hold from the next day.
}
\usage{
padi_run(scenario = NULL, settings = NULL, preset = NULL, weather = NULL, trap = NULL,
         until = NULL, checkpoint = NULL, pictures = FALSE, threads = NULL,
         memory = NULL, progress = interactive())

padi_resume(path, settings = NULL, weather = NULL, trap = NULL, until = NULL,
            checkpoint = NULL, threads = NULL, memory = NULL,
            progress = interactive())
}
\arguments{
\item{scenario}{A TOML file. Without one, the settings may come first, and what they leave out is
  as in the papers.}
\item{settings}{A list of keys with their values, which overrule the file. \code{NULL} takes a key
  back. A curve is a matrix of two columns, and \code{spray} may be a data frame. A \code{zone} may
  have a logical matrix as its \code{grid}, with a row for each row of plants from the south, or for
  each \code{block} of them.}
\item{preset}{A crop's whole season: \code{"winter-barley"} or \code{"winter-wheat"}.}
\item{weather}{Daily temperatures: a file, a data frame with dates, or a list of those to join.}
\item{trap}{A suction trap's catches: a file or a data frame with dates.}
\item{until}{The last day to run, as a date or a number of the \code{day} column.}
\item{checkpoint}{A file for a checkpoint of the last day.}
\item{pictures}{Whether to keep the report's maps as the run goes, so that
  \code{\link{padi_report}} need not run it again.}
\item{threads}{The default is all the cores that the process may use. No result depends on it.}
\item{memory}{The bytes to plan for. The default is 95\% of what is free.}
\item{progress}{Whether to show it, once the work has taken half a second.}
\item{path}{The file to go on from.}
}
\value{
A \link[=plot.padi_results]{result}, which is a list of
\item{daily}{The program's table: a row for each day, or for the sea bass each step of two days.}
\item{zones}{A row for each day and zone, if the field has zones.}
\item{notices}{The sentences that were also given as warnings.}
}
\examples{
small <- list(field.width = 200, field.height = 200)
result <- padi_run(small)
tail(result$daily[c("day", "aphids", "plants_infected")])

# Stop on day 85, and go on with a spray.
state <- tempfile()
padi_run(small, until = 85, checkpoint = state)
padi_resume(state, list(spray = data.frame(day = 86, kill = 0.9)))
}
