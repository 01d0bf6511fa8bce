# Text as the package compares and stores it.

# Strings with one encoding mark for each text. igraph keeps the mark of a
# name's first appearance, so mixed marks could show where that was. Unlike
# enc2utf8() alone, this never rewrites unknown bytes as "<e9>".
as_utf8 <- function(x) {
  if (length(x) == 0) {
    return(x)
  }
  convert <- Encoding(x) == "latin1"
  if (!l10n_info()[["UTF-8"]]) {
    convert <- convert | !is.na(iconv(x, "", "UTF-8"))
  }
  x[convert] <- enc2utf8(x[convert])
  Encoding(x) <- c("unknown", "UTF-8")[validUTF8(x) + 1]
  x
}

hex <- function(bytes) {
  paste(as.vector(bytes), collapse = "")
}

digest_lines <- function(lines) {
  hex(openssl::sha256(charToRaw(paste0(lines, "\n", collapse = ""))))
}

digest_file <- function(path) {
  # Without `raw`, R would unpack a gzipped file.
  connection <- file(path, "rb", raw = TRUE)
  on.exit(close(connection))
  hex(openssl::sha256(connection))
}

# A name that no other budget or release has.
random_id <- function() {
  hex(openssl::rand_bytes(12))
}
