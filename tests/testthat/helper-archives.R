# Writes archives byte by byte, with R's own gzfile() for the deflating and CRC.

gzip_bytes <- function(bytes) {
  path <- withr::local_tempfile()
  connection <- gzfile(path, "wb")
  writeBin(bytes, connection)
  close(connection)
  file_bytes(path)
}

file_bytes <- function(path) readBin(path, "raw", file.size(path))

# The numbers `x`, each in its `width` of bytes.
as_fields <- function(x, width) {
  digits <- function(x, n) x %/% 256^(seq_len(n) - 1) %% 256
  as.raw(unlist(Map(digits, x, width)))
}

# A zip of the named list of raw `files`. With `streamed`, the CRC and sizes
# follow each file's data, as macOS writes them.
zip_of <- function(files, method = 8, zip64 = FALSE, streamed = FALSE,
                   flags = 8 * streamed) {
  record <- function(a, b, ...) c(as.raw(c(80, 75, a, b)), ...)
  short <- function(x) if (zip64) rep(2^32 - 1, length(x)) else x
  body <- directory <- raw()
  for (k in seq_along(files)) {
    name <- charToRaw(names(files)[k])
    gzip <- gzip_bytes(files[[k]])
    data <- if (method == 8) gzip[11:(length(gzip) - 8)] else files[[k]]
    crc <- gzip[length(gzip) - 7:4]
    sizes <- c(length(data), length(files[[k]]))
    start <- as_fields(c(45, flags, method, 0, 33), 2)
    extra <- if (zip64) {
      as_fields(c(1, 24, rev(sizes), length(body)), c(2, 2, 8, 8, 8))
    }
    directory <- c(directory, record(
      1, 2, as_fields(45, 2), start, crc, as_fields(short(sizes), 4),
      as_fields(c(length(name), length(extra)), 2), raw(10),
      as_fields(short(length(body)), 4), name, extra
    ))
    checks <- c(crc, as_fields(sizes, 4))
    body <- c(body, record(
      3, 4, start, if (streamed) raw(12) else checks,
      as_fields(c(length(name), 0), 2), name, data,
      if (streamed) record(7, 8, checks)
    ))
  }
  place <- c(length(directory), length(body))
  count <- rep(length(files), 2)
  c(body, directory, if (zip64) {
    c(
      record(6, 6, as_fields(c(44, 45, 45), c(8, 2, 2)), raw(8)),
      as_fields(c(count, place), 8),
      record(6, 7, as_fields(c(0, sum(place), 1), c(4, 8, 4)))
    )
  }, record(5, 6, raw(4), as_fields(count, 2), as_fields(short(place), 4)),
  raw(2))
}

# A folder's files, hidden ones too, as zip_of() takes them.
files_in <- function(folder, prefix = "") {
  names <- list.files(folder, recursive = TRUE, all.files = TRUE)
  files <- lapply(file.path(folder, names), file_bytes)
  stats::setNames(files, paste0(prefix, names))
}

# `bit` counts from 0.
flip_bit <- function(bytes, bit) {
  at <- bit %/% 8 + 1
  replace(bytes, at, xor(bytes[at], as.raw(2^(bit %% 8))))
}

# For each of the raw `versions` of a file, "right" if read(path) gives `truth`,
# "refused" after one of the package's errors, and otherwise "wrong".
outcomes <- function(versions, read, truth) {
  path <- withr::local_tempfile()
  vapply(versions, function(bytes) {
    writeBin(bytes, path)
    tryCatch(
      if (identical(read(path), truth)) "right" else "wrong",
      graphveil_error = function(error) "refused"
    )
  }, "")
}

# A seeded sample of the ways to change one bit, and to cut the file off.
damaged_versions <- function(bytes, flips, cuts) {
  withr::local_seed(1)
  c(
    lapply(sample(8 * length(bytes), flips) - 1, flip_bit, bytes = bytes),
    lapply(sample(length(bytes) - 1, cuts), utils::head, x = bytes)
  )
}
