// What the package asks of a file system beyond R's own functions. Paths are in
// the native encoding, and a failure throws the system's message.
//
// base-disk.cpp has the definitions, as Windows' headers clash with R's.
#pragma once

#include <cstdint>
#include <string>

namespace graphveil {

// A file that is open for writing from its start. It is made if it is absent,
// and is not emptied.
class OpenFile {
 public:
  explicit OpenFile(const std::string& path);
  ~OpenFile();
  OpenFile(const OpenFile&) = delete;
  OpenFile& operator=(const OpenFile&) = delete;

  // A descriptor that shares this one's position. The caller closes it.
  int duplicate() const;
  // Claims disk space for the first `bytes` of a new file.
  void reserve(std::int64_t bytes) const;
  // Drops whatever follows the position.
  void end_here() const;

 private:
  int descriptor_;
};

// Returns once the file's contents would survive a power cut.
void flush_file(const std::string& path);

// The same for the names in a folder, on file systems that can be asked.
void flush_folder(const std::string& path);

// The bytes that an ordinary user may still write; infinite if unknown.
double free_bytes(const std::string& folder);

// Gives `to` the group of `from`, and says whether that was allowed.
bool copy_group(const std::string& from, const std::string& to);

}  // namespace graphveil
