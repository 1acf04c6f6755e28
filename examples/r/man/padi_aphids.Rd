\name{padi_aphids}
\alias{padi_census}
\alias{padi_aphids}
\alias{padi_count_aphids}
\alias{padi_plants}
\alias{padi_add_aphids}
\alias{padi_remove_aphids}
\alias{padi_inoculate}
\title{Look at a field, and intervene}
\description{
These work on all aphids or plants at once, between days. As in scenarios, plants are counted from
0, with \code{x} along the rows. So the plant at \code{x} and \code{y} is
\code{padi_plants(field)[y + 1, x + 1]}. If any row of the input is refused, nothing changes.
}
\usage{
padi_census(field)

padi_aphids(field)

padi_count_aphids(field, block = 1, carriers = FALSE)

padi_plants(field)

padi_add_aphids(field, aphids = NULL, ...)

padi_remove_aphids(field, which)

padi_inoculate(field, x, y)
}
\arguments{
\item{field}{From \code{\link{padi_simulation}}.}
\item{block}{The side of the squares to count in, in plants.}
\item{carriers}{Whether to count only the aphids that are incubating or infective.}
\item{aphids, ...}{The columns of \code{padi_aphids}, in a data frame or as arguments. One value
  holds for all. Only \code{x} and \code{y} are needed: the default is a newborn healthy nymph.}
\item{which}{\code{TRUE} or \code{FALSE} for each row of \code{padi_aphids}, as the field is now.}
\item{x, y}{The plants that get the virus, as from a bite.}
}
\value{
\code{padi_census} gives one row with every column of a whole season's table, for the field as it
is now.

\code{padi_aphids} gives a row for each aphid, with \code{x}, \code{y}, \code{stage} (nymph, wingless
or winged), \code{age} (the share of its stage that it has lived), \code{virus} (healthy, incubating
or infective), \code{incubation} (days until it is infective) and \code{wings} (whether a nymph will
fly off).

\code{padi_count_aphids} and \code{padi_plants} give a matrix whose first row is the southern one. A
plant is 0 if it is healthy, 1 if incubating, 2 if infected and -1 outside the field's boundary.

\code{padi_remove_aphids} gives the number removed, \code{padi_inoculate} the number of plants that
were healthy, and \code{padi_add_aphids} the field, all invisibly.
}
\examples{
field <- padi_simulation(list(field.width = 100, field.height = 100))
padi_add_aphids(field, x = 40:59, y = 50, stage = "wingless", virus = "infective")
for (day in 1:20) padi_step(field, 12)

aphids <- padi_aphids(field)
table(aphids$stage, aphids$virus)
padi_remove_aphids(field, aphids$stage == "nymph" & aphids$x < 50)
padi_count_aphids(field, block = 25)
table(padi_plants(field))
}
