// storage/disk.h for Windows and for POSIX systems. It has no entry points.
#include <fcntl.h>
#include <sys/stat.h>

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <limits>
#include <system_error>
#include <vector>

#include "storage/disk.h"

#ifdef _WIN32
#include <io.h>
#include <windows.h>
#else
#include <unistd.h>
#ifdef __APPLE__
#include <sys/mount.h>
#else
#include <sys/statvfs.h>
#endif
#endif

namespace graphveil {

namespace {

constexpr double kUnknown = std::numeric_limits<double>::infinity();

[[noreturn]] void fail(int code) {
  throw std::system_error(code, std::generic_category());
}

int checked(int result) {
  if (result < 0) fail(errno);
  return result;
}

// 0, or the error. It closes the descriptor.
int flush_and_close(int descriptor) {
#if defined(_WIN32)
  const bool done = _commit(descriptor) == 0;
#elif defined(F_FULLFSYNC)
  // On macOS, fsync() stops at the drive's cache. Some volumes have no more.
  const bool done = fcntl(descriptor, F_FULLFSYNC) == 0 ||
                    (errno != EIO && errno != ENOSPC && fsync(descriptor) == 0);
#else
  const bool done = fsync(descriptor) == 0;
#endif
  const int code = done ? 0 : errno;
  close(descriptor);
  return code;
}

#ifdef _WIN32
constexpr int kWriting = O_WRONLY | O_BINARY;
constexpr int kNewMode = S_IREAD | S_IWRITE;
#else
constexpr int kWriting = O_WRONLY;
constexpr int kNewMode = 0666;
#endif

}  // namespace

OpenFile::OpenFile(const std::string& path)
    : descriptor_(checked(open(path.c_str(), kWriting | O_CREAT, kNewMode))) {}

OpenFile::~OpenFile() { close(descriptor_); }

int OpenFile::duplicate() const { return checked(dup(descriptor_)); }

void OpenFile::reserve(std::int64_t bytes) const {
#ifdef __linux__
  // This is only a short cut. Writing reports whatever stopped it.
  if (fallocate(descriptor_, 0, 0, bytes) == 0) return;
#endif
  const std::vector<char> zeros(std::size_t{1} << 18);
  while (bytes > 0) {
    const auto size = static_cast<unsigned>(
        std::min(bytes, static_cast<std::int64_t>(zeros.size())));
    bytes -= checked(static_cast<int>(write(descriptor_, zeros.data(), size)));
  }
}

void flush_file(const std::string& path) {
  const int code = flush_and_close(checked(open(path.c_str(), kWriting)));
  if (code != 0) fail(code);
}

#ifdef _WIN32

void OpenFile::end_here() const {
  const int code = _chsize_s(descriptor_, _lseeki64(descriptor_, 0, SEEK_CUR));
  if (code != 0) fail(code);
}

void flush_folder(const std::string& path) {
  const HANDLE folder =
      CreateFileA(path.c_str(), GENERIC_WRITE,
                  FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE,
                  nullptr, OPEN_EXISTING, FILE_FLAG_BACKUP_SEMANTICS, nullptr);
  if (folder == INVALID_HANDLE_VALUE) return;
  const DWORD code = FlushFileBuffers(folder) ? 0 : GetLastError();
  CloseHandle(folder);
  if (code == ERROR_DISK_FULL) fail(ENOSPC);
  if (code == ERROR_IO_DEVICE || code == ERROR_WRITE_FAULT) fail(EIO);
}

double free_bytes(const std::string& folder) {
  ULARGE_INTEGER ours;
  // A network share must end in a backslash.
  if (!GetDiskFreeSpaceExA((folder + '\\').c_str(), &ours, nullptr, nullptr)) {
    return kUnknown;
  }
  return static_cast<double>(ours.QuadPart);
}

bool copy_group(const std::string&, const std::string&) { return false; }

#else

void OpenFile::end_here() const {
  checked(ftruncate(descriptor_, lseek(descriptor_, 0, SEEK_CUR)));
}

void flush_folder(const std::string& path) {
  const int folder = open(path.c_str(), O_RDONLY);
  const int code = folder < 0 ? errno : flush_and_close(folder);
  // These say that a folder here cannot be asked, not that anything was lost.
  for (const int harmless :
       {0, EACCES, EPERM, EBADF, EINVAL, ENOTSUP, ENOSYS}) {
    if (code == harmless) return;
  }
  fail(code);
}

// f_bavail leaves out the blocks that are kept for the administrator.
double free_bytes(const std::string& folder) {
#ifdef __APPLE__
  // There, statvfs() counts blocks in 32 bits.
  struct statfs disk {};
  if (statfs(folder.c_str(), &disk) != 0) return kUnknown;
  const auto block = static_cast<double>(disk.f_bsize);
#else
  struct statvfs disk {};
  if (statvfs(folder.c_str(), &disk) != 0) return kUnknown;
  const auto block = static_cast<double>(disk.f_frsize);
#endif
  // Some remote file systems report no size at all.
  if (disk.f_blocks == 0) return kUnknown;
  return static_cast<double>(disk.f_bavail) * block;
}

bool copy_group(const std::string& from, const std::string& to) {
  struct stat model {};
  return stat(from.c_str(), &model) == 0 &&
         chown(to.c_str(), static_cast<uid_t>(-1), model.st_gid) == 0;
}

#endif

}  // namespace graphveil
