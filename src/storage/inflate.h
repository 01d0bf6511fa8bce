// Unpacks deflated data, as gzip and zip files hold it.
#pragma once

#include <zlib.h>

#include <cstddef>
#include <new>

namespace graphveil {

class Inflater {
 public:
  // With `gzip`, zlib expects that format's header, and checks its CRC.
  explicit Inflater(bool gzip) {
    if (inflateInit2(&stream_, gzip ? MAX_WBITS + 16 : -MAX_WBITS) != Z_OK) {
      throw std::bad_alloc();
    }
  }
  ~Inflater() { inflateEnd(&stream_); }
  Inflater(const Inflater&) = delete;
  Inflater& operator=(const Inflater&) = delete;

  // The bytes, of under 4 GB, must stay in place until they are used.
  void give(unsigned char* bytes, std::size_t count) {
    stream_.next_in = bytes;
    stream_.avail_in = static_cast<uInt>(count);
  }

  // Writes up to `room` bytes, and returns how many.
  std::size_t unpack(unsigned char* out, std::size_t room) {
    stream_.next_out = out;
    stream_.avail_out = static_cast<uInt>(room);
    status_ = inflate(&stream_, Z_NO_FLUSH);
    if (status_ == Z_MEM_ERROR) throw std::bad_alloc();
    return room - stream_.avail_out;
  }

  // Starts on another stream, with the bytes that the last one left.
  void restart() { status_ = inflateReset(&stream_); }

  std::size_t unused() const { return stream_.avail_in; }
  bool ended() const { return status_ == Z_STREAM_END; }
  // Bad data, or no input where more was needed.
  bool failed() const { return status_ != Z_OK && !ended(); }

 private:
  z_stream stream_{};
  int status_ = Z_OK;
};

}  // namespace graphveil
