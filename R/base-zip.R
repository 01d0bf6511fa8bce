# Reads the files of a zip archive into memory, and checks each one's CRC, which
# R's own unz() does not. Nothing is written to disk. The records are those of
# PKWARE's APPNOTE.TXT, and their offsets here count from 0.

zip_signatures <- list(
  header = as.raw(c(80, 75, 3, 4)), entry = as.raw(c(80, 75, 1, 2)),
  end = as.raw(c(80, 75, 5, 6)), end64 = as.raw(c(80, 75, 6, 6)),
  locator64 = as.raw(c(80, 75, 6, 7))
)

is_zip_record <- function(bytes, record) {
  identical(bytes[1:4], zip_signatures[[record]])
}

# The unsigned number of `width` bytes at `offset`, least significant first.
little_endian <- function(bytes, offset, width) {
  sum(as.integer(bytes[offset + seq_len(width)]) * 256^(seq_len(width) - 1))
}

stop_zip <- function(zip, problem, hint, kind = zip$kind,
                     env = parent.frame()) {
  stop_graphveil(
    paste("{.file {zip$path}}", problem), hint, zip$call, kind,
    rlang::env(env, zip = zip)
  )
}

check_zip <- function(zip, sound) {
  if (!sound) {
    stop_zip(
      zip, "is a damaged or incomplete zip file.", "Download or copy it again."
    )
  }
}

zip_bytes <- function(zip, offset, count) {
  check_zip(zip, offset >= 0 && offset + count <= zip$size)
  read_bytes(zip$path, count, offset)
}

# An archive, whose `entries` are a data frame with each file's `name` and
# `size`. Damage is an error of the class `kind`.
open_zip <- function(path, call, kind = "file") {
  zip <- list(path = path, size = file.size(path), call = call, kind = kind)
  directory <- find_zip_directory(zip)
  bytes <- zip_bytes(zip, directory$offset, directory$size)
  entries <- list()
  at <- 0
  while (at < length(bytes)) {
    entry <- parse_zip_entry(bytes, at, zip)
    entries[[length(entries) + 1]] <- entry
    at <- entry$end
  }
  # Some programs let a count of two bytes overflow.
  check_zip(
    zip, at > 0 && at == length(bytes) &&
      directory$count %in% c(length(entries), length(entries) %% 2^16)
  )
  zip$entries <- as.data.frame(data.table::rbindlist(entries))
  zip
}

# The `offset` and `size` of the central directory, and its `count` of entries.
find_zip_directory <- function(zip) {
  # The last record has 22 bytes, and then a comment.
  start <- max(zip$size - 22 - 2^16, 0)
  tail <- zip_bytes(zip, start, zip$size - start)
  found <- grepRaw(zip_signatures$end, tail, fixed = TRUE, all = TRUE)
  check_zip(zip, length(found) > 0)
  at <- start + max(found) - 1
  locator <- zip_bytes(zip, at - 20, 20)
  if (is_zip_record(locator, "locator64")) {
    end <- zip_bytes(zip, little_endian(locator, 8, 8), 56)
    check_zip(zip, is_zip_record(end, "end64"))
    fields <- list(count = c(32, 8), size = c(40, 8), offset = c(48, 8))
  } else {
    end <- zip_bytes(zip, at, 22)
    fields <- list(count = c(10, 2), size = c(12, 4), offset = c(16, 4))
  }
  lapply(fields, function(field) little_endian(end, field[1], field[2]))
}

# The entry at offset `at` of the `directory`, with the offset of its `end`.
parse_zip_entry <- function(directory, at, zip) {
  field <- function(offset, width) little_endian(directory, at + offset, width)
  check_zip(zip, is_zip_record(directory[at + 1:4], "entry"))
  name <- directory[at + 46 + seq_len(field(28, 2))]
  extra <- directory[at + 46 + length(name) + seq_len(field(30, 2))]
  sizes <- c(size = field(24, 4), packed = field(20, 4), offset = field(42, 4))
  check_zip(zip, all(name != 0))
  c(as.list(with_zip64(sizes, extra)), list(
    name = zip_name(name), stored_name = rawToChar(name),
    encrypted = field(8, 2) %% 2 == 1, method = field(10, 2),
    crc = field(16, 4),
    end = at + 46 + length(name) + length(extra) + field(32, 2)
  ))
}

# A value that four bytes cannot hold is in the `extra` field whose id is 1.
with_zip64 <- function(sizes, extra) {
  while (length(extra) >= 4 && little_endian(extra, 0, 2) != 1) {
    extra <- extra[-seq_len(4 + little_endian(extra, 2, 2))]
  }
  large <- which(sizes == 2^32 - 1 & length(extra) >= 4)
  replace(sizes, large, vapply(
    8 * seq_along(large) - 4, little_endian, 0, bytes = extra, width = 8
  ))
}

# Windows may put backslashes between folders, and use a local encoding.
zip_name <- function(bytes) {
  name <- gsub("\\", "/", legible_text(rawToChar(bytes)), fixed = TRUE)
  sub("^([.]?/)+", "", name)
}

zip_methods <- c(stored = 0, deflate = 8, bzip2 = 12)

# The bytes of entry `k`.
unzip_entry <- function(zip, k) {
  entry <- lapply(zip$entries, `[[`, k)
  # No CRC covers a name, so its two copies are compared.
  header <- zip_bytes(zip, entry$offset, 30)
  name <- zip_bytes(zip, entry$offset + 30, little_endian(header, 26, 2))
  check_zip(
    zip, is_zip_record(header, "header") && all(name != 0) &&
      zip_name(name) == entry$name
  )
  check_unzippable(zip, entry)
  start <- entry$offset + 30 + length(name) + little_endian(header, 28, 2)
  bytes <- in_cpp(switch(names(zip_methods)[zip_methods == entry$method],
    stored = zip_bytes(zip, start, entry$packed),
    deflate = cpp_inflate(
      zip_bytes(zip, start, entry$packed), entry$size, FALSE
    ),
    bzip2 = unzip_bzip2(zip, entry)
  ), zip$call)
  if (is.null(bytes) || length(bytes) != entry$size ||
        cpp_crc32(bytes) != entry$crc) {
    stop_zip(
      zip, "is a damaged zip file: {.file {entry$name}} fails its CRC check.",
      "Download or copy it again."
    )
  }
  bytes
}

check_unzippable <- function(zip, entry) {
  hint <- "Unpack it first, and give what comes out."
  if (entry$encrypted) stop_zip(zip, "is an encrypted zip file.", hint, "file")
  if (max(entry$size, entry$packed) > max_file_bytes) {
    stop_zip(
      zip, "holds {.file {entry$name}} of {format_bytes(entry$size)}; the limit
       for a file in a zip is {format_bytes(max_file_bytes)}.", hint, "size"
    )
  }
  if (!entry$method %in% zip_methods) {
    stop_zip(
      zip, "is compressed by a method that is not read, such as Deflate64 or
       LZMA.", hint, "file"
    )
  }
}

# zlib lacks this method, but R has it. NULL if that fails.
unzip_bzip2 <- function(zip, entry) {
  connection <- unz(zip$path, entry$stored_name)
  on.exit(close(connection))
  tryCatch(
    {
      open(connection, "rb")
      readBin(connection, "raw", entry$size)
    },
    warning = function(warning) NULL,
    error = function(error) if (is_memory_error(error)) stop(error)
  )
}
