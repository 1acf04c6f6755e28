\name{padi_report}
\alias{padi_report}
\alias{print.padi_report}
\title{The report of a run or an experiment}
\description{
One HTML page that needs no network. Printing it opens it in the viewer or the browser, and knitr
and Jupyter show it in place. A run without \code{pictures = TRUE} is repeated for it, and gives the
same numbers.
}
\usage{
padi_report(result, path = NULL, progress = interactive())

\method{print}{padi_report}(x, ...)
}
\arguments{
\item{result}{The result of a run or an experiment.}
\item{path}{Where to write the page, if anywhere.}
\item{progress}{Whether to show that of a repeated run.}
\item{x}{A report.}
\item{...}{Not used.}
}
\value{A report, whose element \code{html} is the page. It is invisible if there is a \code{path}.}
\examples{
result <- padi_run(list(field.width = 200, field.height = 200))
padi_report(result, tempfile(fileext = ".html"))
}
