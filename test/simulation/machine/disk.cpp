// A disk that can fail and lose its power, for the files below one folder. It is preloaded, so
// SQLite's calls pass through it as Node's do. disk.js gives it its orders.
//
// The files are real. Beside them it keeps what a power cut may undo: each write since the file's
// last fsync, and each creation, rename and deletion since its folder's last fsync.
#include <dlfcn.h>
#include <fcntl.h>
#include <sys/stat.h>
#include <sys/statfs.h>
#include <sys/uio.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstdarg>
#include <filesystem>
#include <map>
#include <mutex>
#include <random>
#include <set>
#include <sstream>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

// A macro, because the name is needed both as a type and as text.
#define REAL(name)                                                                          \
  ([] {                                                                                     \
    static auto* const next = reinterpret_cast<decltype(&::name)>(dlsym(RTLD_NEXT, #name)); \
    return next;                                                                            \
  }())

namespace {

namespace fs = std::filesystem;
using FileId = std::pair<dev_t, ino_t>;

constexpr std::string_view kOrderPrefix = "/simulated-disk/";
constexpr fsblkcnt_t kFreeBlocks = 1 << 24;

struct Overwritten {
  off_t offset;
  std::string bytes;
};

struct UnsyncedFile {
  off_t syncedSize = 0;
  std::vector<Overwritten> writes;
};

struct FolderChange {
  FileId folder;
  // The name that appeared, and the one that went. A rename has both.
  std::string added;
  std::string removed;
  // A hard link to the file that was deleted or replaced.
  std::string kept;
};

struct Disk {
  std::recursive_mutex mutex;
  std::string root;
  std::string trash;
  std::string fault;
  // The process dies at the change that takes this to 0. Negative: never.
  long changesLeft = -1;
  long links = 0;
  std::set<FileId> files;
  std::map<FileId, UnsyncedFile> unsynced;
  std::vector<FolderChange> folderChanges;
};

// Never destroyed, because other threads make calls while the process exits.
Disk& disk() {
  static auto* const one = new Disk;
  return *one;
}

FileId idOf(const struct stat& status) { return {status.st_dev, status.st_ino}; }

bool holds(std::string_view path) {
  const std::lock_guard lock(disk().mutex);
  return !disk().root.empty() && path.starts_with(disk().root);
}

bool holds(int descriptor, struct stat& status) {
  if (fstat(descriptor, &status) != 0) return false;
  const std::lock_guard lock(disk().mutex);
  return !disk().root.empty() && disk().files.contains(idOf(status));
}

// Sets errno if the disk does not take the change.
bool refuses(bool needsRoom) {
  if (disk().changesLeft > 0) --disk().changesLeft;
  const bool readOnly = disk().fault == "readOnly" || disk().changesLeft == 0;
  if (!readOnly && !(needsRoom && disk().fault == "full")) return false;
  errno = readOnly ? EROFS : ENOSPC;
  return true;
}

void noteOverwrite(int descriptor, const struct stat& status, off_t offset, off_t length) {
  const UnsyncedFile synced{.syncedSize = status.st_size};
  UnsyncedFile& file = disk().unsynced.try_emplace(idOf(status), synced).first->second;
  // What lay beyond the end comes back as zeros. Opened anew, as the descriptor may be write-only.
  Overwritten old{offset, std::string(length, '\0')};
  if (offset < status.st_size && pread(descriptor, old.bytes.data(), length, offset) < 0) {
    const int reader = REAL(open64)(("/proc/self/fd/" + std::to_string(descriptor)).c_str(), 0);
    if (pread(reader, old.bytes.data(), length, offset) < 0) std::abort();
    close(reader);
  }
  file.writes.push_back(std::move(old));
}

template <typename Write>
ssize_t writeThrough(int descriptor, off_t offset, std::size_t length, Write write) {
  struct stat status {};
  if (!holds(descriptor, status)) return write();
  const std::lock_guard lock(disk().mutex);
  if (offset < 0) {
    const bool appends = (fcntl(descriptor, F_GETFL) & O_APPEND) != 0;
    offset = appends ? status.st_size : lseek(descriptor, 0, SEEK_CUR);
  }
  if (refuses(offset + static_cast<off_t>(length) > status.st_size)) return -1;
  noteOverwrite(descriptor, status, offset, static_cast<off_t>(length));
  return write();
}

// Makes a change to a folder. `lost` is the name whose file it deletes or replaces.
template <typename Change>
int changeFolder(FolderChange change, const std::string& lost, bool needsRoom, Change make) {
  const fs::path path = change.added.empty() ? change.removed : change.added;
  if (!holds(path.native())) return make();
  const std::lock_guard lock(disk().mutex);
  struct stat status {};
  if (stat(path.parent_path().c_str(), &status) != 0) return make();
  if (refuses(needsRoom)) return -1;
  change.folder = idOf(status);
  change.kept = disk().trash + "/" + std::to_string(++disk().links);
  if (lost.empty() || link(lost.c_str(), change.kept.c_str()) != 0) change.kept.clear();
  const int result = make();
  if (result >= 0) disk().folderChanges.push_back(std::move(change));
  return result;
}

int openFile(const char* path, int flags, mode_t mode) {
  const auto open = [&](int wanted) { return REAL(open64)(path, wanted, mode); };
  const std::lock_guard lock(disk().mutex);
  struct stat status {};
  if (!holds(path)) {
    const int descriptor = open(flags);
    // The number of a deleted file may have been given to this one.
    if (holds(descriptor, status) && status.st_nlink > 0) disk().files.erase(idOf(status));
    return descriptor;
  }
  const bool isNew = (flags & O_CREAT) != 0 && stat(path, &status) != 0;
  if (!isNew && (flags & O_ACCMODE) != O_RDONLY && refuses(false)) return -1;
  const int descriptor = isNew
                             ? changeFolder({.added = path}, "", false, [&] { return open(flags); })
                             : open(flags & ~O_TRUNC);
  if (descriptor < 0 || fstat(descriptor, &status) != 0) return descriptor;
  disk().files.insert(idOf(status));
  if (isNew) disk().unsynced[idOf(status)] = {};
  if (!isNew && (flags & O_TRUNC) != 0 && ftruncate64(descriptor, 0) != 0) {
    close(descriptor);
    return -1;
  }
  return descriptor;
}

// The real call is left out: it is slow, and these files need not outlast the real power.
int syncFile(int descriptor) {
  struct stat status {};
  if (!holds(descriptor, status)) return 0;
  const std::lock_guard lock(disk().mutex);
  if (refuses(false)) return -1;
  if (disk().fault == "syncFails") {
    errno = EIO;
    return -1;
  }
  disk().unsynced.erase(idOf(status));
  std::erase_if(disk().folderChanges, [&](const FolderChange& change) {
    if (change.folder != idOf(status)) return false;
    if (!change.kept.empty()) REAL(unlink)(change.kept.c_str());
    return true;
  });
  return 0;
}

void undo(const FolderChange& change) {
  std::error_code ignored;
  const std::string& lost = change.added.empty() ? change.removed : change.added;
  if (!change.added.empty() && !change.removed.empty()) {
    fs::rename(change.added, change.removed, ignored);
  } else if (!change.added.empty()) {
    fs::remove_all(change.added, ignored);
  } else if (change.kept.empty()) {
    fs::create_directory(change.removed, ignored);
  }
  if (!change.kept.empty()) fs::rename(change.kept, lost, ignored);
}

// A file loses all its unsynced writes, or any of them, or none.
void loseWrites(const fs::path& path, const UnsyncedFile& file, std::mt19937& random) {
  const auto lostOfTwo = random() % 3;
  const int descriptor = REAL(open64)(path.c_str(), O_WRONLY);
  for (auto old = file.writes.rbegin(); old != file.writes.rend(); ++old) {
    if (random() % 2 >= lostOfTwo) continue;
    if (pwrite64(descriptor, old->bytes.data(), old->bytes.size(), old->offset) < 0) std::abort();
  }
  if (lostOfTwo == 2) fs::resize_file(path, file.syncedSize);
  close(descriptor);
}

// Folders change in order, as under a journal, so the changes that are lost are the last ones.
void cutPower(const std::string& root, unsigned seed) {
  std::mt19937 random(seed);
  auto& changes = disk().folderChanges;
  const std::size_t kept = random() % 2 == 0 ? 0 : random() % (changes.size() + 1);
  for (; changes.size() > kept; changes.pop_back()) undo(changes.back());

  std::set<fs::path> paths;
  for (const auto& entry : fs::recursive_directory_iterator(root)) paths.insert(entry.path());
  for (const fs::path& path : paths) {
    struct stat status {};
    if (stat(path.c_str(), &status) != 0 || !S_ISREG(status.st_mode)) continue;
    const auto file = disk().unsynced.find(idOf(status));
    if (file != disk().unsynced.end()) loseWrites(path, file->second, random);
  }
}

// Returns the answer to a question, and true for any other order.
bool obey(const std::string& order) {
  const std::lock_guard lock(disk().mutex);
  std::istringstream lines(order);
  std::string name;
  std::string value;
  std::getline(lines, name);
  std::getline(lines, value);
  if (name == "hasDied") return disk().changesLeft == 0;
  if (name == "fault") disk().fault = value;
  if (name == "dieAfter") disk().changesLeft = std::stol(value);
  if (name == "trash") disk().trash = value;
  if (name == "root") disk().root = value;
  if (name == "cutPower") {
    // Without a root, this file's own calls pass through unnoted.
    const std::string root = std::exchange(disk().root, "");
    cutPower(root, std::stoul(value));
    disk().root = root;
  }
  if (name == "cutPower" || name == "sync") {
    disk().unsynced.clear();
    disk().folderChanges.clear();
  }
  return true;
}

std::size_t lengthOf(const iovec* parts, int count) {
  std::size_t length = 0;
  for (int i = 0; i < count; ++i) length += parts[i].iov_len;
  return length;
}

}  // namespace

// On a 64-bit system, each call with 64 in its name is the same as the one without.
extern "C" {

int access(const char* path, int mode) {
  if (std::string_view(path).starts_with(kOrderPrefix)) {
    const bool answer = obey(path + kOrderPrefix.size());
    errno = ENOENT;
    return answer ? 0 : -1;
  }
  if (REAL(access)(path, mode) != 0) return -1;
  return (mode & W_OK) != 0 && holds(path) && refuses(false) ? -1 : 0;
}

int open64(const char* path, int flags, ...) {
  va_list rest;
  va_start(rest, flags);
  const mode_t mode = (flags & (O_CREAT | O_TMPFILE)) != 0 ? va_arg(rest, mode_t) : 0;
  va_end(rest);
  return openFile(path, flags, mode);
}
int open(const char* path, int flags, ...) __attribute__((alias("open64")));

ssize_t write(int file, const void* bytes, std::size_t length) {
  return writeThrough(file, -1, length, [&] { return REAL(write)(file, bytes, length); });
}

ssize_t writev(int file, const iovec* parts, int count) {
  return writeThrough(file, -1, lengthOf(parts, count),
                      [&] { return REAL(writev)(file, parts, count); });
}

ssize_t pwrite64(int file, const void* bytes, std::size_t length, off64_t offset) {
  return writeThrough(file, offset, length,
                      [&] { return REAL(pwrite64)(file, bytes, length, offset); });
}
ssize_t pwrite(int, const void*, std::size_t, off_t) __attribute__((alias("pwrite64")));

int ftruncate64(int file, off64_t size) noexcept {
  struct stat status {};
  const off_t cut = holds(file, status) ? std::max<off_t>(status.st_size - size, 0) : 0;
  return static_cast<int>(
      writeThrough(file, size, cut, [&] { return REAL(ftruncate64)(file, size); }));
}
int ftruncate(int, off_t) noexcept __attribute__((alias("ftruncate64")));

int fsync(int file) { return syncFile(file); }
int fdatasync(int file) { return syncFile(file); }

int rename(const char* from, const char* to) noexcept {
  return changeFolder({.added = to, .removed = from}, to, false,
                      [&] { return REAL(rename)(from, to); });
}

int unlink(const char* path) noexcept {
  return changeFolder({.removed = path}, path, false, [&] { return REAL(unlink)(path); });
}

int mkdir(const char* path, mode_t mode) noexcept {
  struct stat status {};
  if (stat(path, &status) == 0) return REAL(mkdir)(path, mode);
  return changeFolder({.added = path}, "", true, [&] { return REAL(mkdir)(path, mode); });
}

int rmdir(const char* path) noexcept {
  return changeFolder({.removed = path}, "", false, [&] { return REAL(rmdir)(path); });
}

// The real free space would make a run depend on the machine.
int statfs64(const char* path, struct statfs64* answer) noexcept {
  const int result = REAL(statfs64)(path, answer);
  if (result == 0 && holds(path)) {
    answer->f_bsize = 4096;
    answer->f_bavail = answer->f_bfree = disk().fault == "full" ? 0 : kFreeBlocks;
  }
  return result;
}

}  // extern "C"
