# Writes Markdown, in which users' text stays text.

# Markdown that shows `text` as it is, on one line.
markdown_text <- function(text) {
  text <- trimws(gsub("[\\x01-\\x1f]", " ", legible_text(text), perl = TRUE))
  text <- gsub("([][\\\\`*_<>&#~|$])", "\\\\\\1", text, perl = TRUE)
  # These would start a list, a rule or a heading's underline.
  text <- sub("^([-+=:])", "\\\\\\1", text, perl = TRUE)
  sub("^([0-9]+)([.)])", "\\1\\\\\\2", text, perl = TRUE)
}

# The lines of a quotation, which sets the curator's words apart from ours.
markdown_quote <- function(text) {
  lines <- strsplit(text, "\r\n|\r|\n", perl = TRUE)[[1]]
  trimws(paste(">", markdown_text(lines)))
}

one_paragraph <- function(sentences) {
  gsub("[ \n]+", " ", paste(sentences, collapse = " "))
}

# These take the package's own sentences, and end with an empty line.
paragraph <- function(...) {
  c(strwrap(one_paragraph(c(...)), 80), "")
}

bullets <- function(sentences) {
  items <- lapply(sentences, strwrap, 80, initial = "- ", prefix = "  ")
  c(unlist(items), "")
}

code_block <- function(language, lines) {
  c(paste0("```", language), lines, "```", "")
}

# A number for a reader, whatever the session's options are.
plain_number <- function(x, digits = 3) {
  sprintf_point("%.*g", digits, x)
}

whole_number <- function(x) {
  formatC(x, format = "f", digits = 0, big.mark = ",", decimal.mark = ".")
}
