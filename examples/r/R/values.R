# From R's values to the library's, which checks them. A value is a list of the members of
# padi::host::Value, and these are its kinds in their order.
value_kinds <- c("none", "flag", "number", "text", "date", "path", "list", "table", "frame", "mask")

most_nested <- 16

new_value <- function(kind, text = "", items = list()) {
  list(match(kind, value_kinds) - 1L, if (is.raw(text)) text else bytes_of(text), items, raw())
}

# Text without a declared encoding is in the native one, or else is taken as UTF-8.
bytes_of <- function(text) {
  unknown <- Encoding(text) == "unknown" && is.na(iconv(text, "", "UTF-8"))
  charToRaw(if (unknown) text else enc2utf8(text))
}

# A call's arguments, as a table.
arguments_of <- function(given) {
  table_value(given, "", 0)
}

table_value <- function(items, where, depth) {
  if (anyNA(names(items)) || !all(nzchar(names(items)))) {
    refuse("in ", where, ", some values have names and some have none")
  }
  named <- Map(function(item, name) {
    key <- if (depth > 1) paste0(where, ".", name) else name
    value <- if (name == "grid") grid_value(item, key) else value_of(item, key, depth)
    value[[4]] <- bytes_of(name)
    value
  }, items, names(items))
  new_value("table", items = unname(named))
}

value_of <- function(value, key, depth) {
  if (depth > most_nested) {
    refuse(substr(key, 1, 80), " is nested too deep: allowed ", most_nested, " levels")
  }
  if (is.null(value)) return(new_value("none"))
  if (is.raw(value)) return(new_value("text", value))
  if (is.data.frame(value)) return(new_value("frame", csv_of(value, key)))
  if (is.matrix(value) && is.logical(value)) return(grid_value(value, key))
  vector_value(plain_vector(value, key), key, depth)
}

# Without the classes that only say how it is stored.
plain_vector <- function(value, key) {
  if (is.matrix(value)) return(lapply(seq_len(nrow(value)), function(row) list_of(value[row, ])))
  if (is.factor(value) || inherits(value, "integer64")) return(as.character(value))
  if (inherits(value, "POSIXlt")) return(as.POSIXct(value))
  if (!is.list(value) && !is.atomic(value) || length(dim(value)) > 2) refuse_type(value, key)
  value
}

list_of <- function(values) {
  unname(as.list(values))
}

vector_value <- function(value, key, depth) {
  # Only these arguments are tables by their names alone, since quantile() names a number too.
  tables <- c("scenario", "settings", "rates", "columns")
  named <- !is.null(names(value)) && (is.list(value) || key %in% tables)
  if (named) return(table_value(as.list(value), key, depth + 1))
  if (!is.list(value) && length(value) == 1) return(scalar_value(value, key))
  new_value("list", items = lapply(list_of(value), value_of, key, depth + 1))
}

scalar_value <- function(value, key) {
  if (is.na(value) && !is.numeric(value)) refuse(key, " is NA: give a value, or NULL for none")
  if (inherits(value, c("Date", "POSIXct"))) return(date_value(value, key))
  if (is.logical(value)) return(new_value("flag", if (value) "true" else "false"))
  if (is.numeric(value)) return(new_value("number", digits_of(value)))
  text_value(value, key)
}

# It may be a file's name, and the library knows nothing of a home folder.
text_value <- function(value, key) {
  if (!is.character(value)) refuse_type(value, key)
  new_value("text", if (startsWith(value, "~/") && key != "title") path.expand(value) else value)
}

date_value <- function(value, key) {
  if (!isTRUE(is_midnight(value))) {
    refuse(key, " = ", format(value), " is refused: allowed a date, with no time of day")
  }
  new_value("date", format(value, "%Y-%m-%d"))
}

is_midnight <- function(moments) {
  format(moments, "%H%M%S") == "000000"
}

refuse_type <- function(value, key) {
  refuse(key, " cannot be of class ", class(value)[1],
         ": use numbers, text, a Date, or a list of those")
}

# The fewest digits that give each number back. One from 2^53 on may not be what was typed, so it is
# not written as a whole number.
digits_of <- function(numbers) {
  numbers <- as.double(numbers)
  digits <- tolower(sprintf("%.15g", numbers))
  digits[is.na(numbers)] <- "nan"
  rough <- is.finite(numbers) & (as.double(digits) != numbers | abs(numbers) >= 1e15)
  forms <- c("%.17g", "%.16e")[1 + (abs(numbers[rough]) >= 2^53)]
  digits[rough] <- sprintf(forms, numbers[rough])
  digits
}

grid_value <- function(grid, key) {
  if (is.null(grid)) return(new_value("none"))
  if (!is.matrix(grid) || length(grid) == 0) refuse(key, " must be a matrix, indexed [y, x]")
  if (!mode(grid) %in% c("logical", "numeric") || !isTRUE(all(grid == 0 | grid == 1))) {
    refuse(key, " must hold only TRUE and FALSE, or 1 and 0")
  }
  new_value("mask", as.raw(t(grid)), list(new_value("number", digits_of(ncol(grid)))))
}

# By hand, since write.csv() rounds its numbers and writes in the locale's encoding.
csv_of <- function(frame, key) {
  quoted <- function(text) paste0("\"", gsub("\"", "\"\"", enc2utf8(text), fixed = TRUE), "\"")
  cells <- Map(function(column, name) {
    if (!is.null(dim(column)) || is.list(column) && !inherits(column, "POSIXlt")) {
      refuse("in ", key, ", the column ", name, " must hold one value for each row")
    }
    text <- if (is.numeric(column) && !inherits(column, "integer64")) {
      digits_of(column)
    } else if (inherits(column, c("Date", "POSIXt"))) {
      daily <- all(is_midnight(column), na.rm = TRUE)
      format(column, if (daily) "%Y-%m-%d" else "%Y-%m-%d %H:%M:%S")
    } else {
      quoted(as.character(column))
    }
    ifelse(is.na(column), "", text)
  }, frame, names(frame))
  rows <- do.call(paste, c(unname(cells), sep = ","))
  paste0(c(paste(quoted(names(frame)), collapse = ","), rows), "\n", collapse = "")
}
