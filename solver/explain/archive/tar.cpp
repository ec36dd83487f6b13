#include "solver/explain/archive/tar.hpp"

#include <archive.h>
#include <archive_entry.h>
#include <fmt/format.h>

#include <boost/algorithm/string/case_conv.hpp>
#include <filesystem>
#include <memory>
#include <set>

#include "solver/explain/text.hpp"

namespace sortcert::explain {
namespace {

using Handle = std::unique_ptr<::archive, int (*)(::archive*)>;

const std::map<Compression, int> kFilters = {{Compression::kNone, ARCHIVE_FILTER_NONE},
                                             {Compression::kGzip, ARCHIVE_FILTER_GZIP},
                                             {Compression::kBzip2, ARCHIVE_FILTER_BZIP2},
                                             {Compression::kXz, ARCHIVE_FILTER_XZ},
                                             {Compression::kZstd, ARCHIVE_FILTER_ZSTD}};

const std::map<std::string, Compression> kSuffixes = {
    {".gz", Compression::kGzip},   {".tgz", Compression::kGzip},   {".bz2", Compression::kBzip2},
    {".tbz", Compression::kBzip2}, {".tbz2", Compression::kBzip2}, {".xz", Compression::kXz},
    {".txz", Compression::kXz},    {".zst", Compression::kZstd},   {".tzst", Compression::kZstd}};

const std::set<std::string> kOtherArchives = {".7z",  ".br",  ".cab", ".cpio", ".gzip", ".iso", ".lz",  ".lz4", ".lzma",
                                              ".lzo", ".rar", ".taz", ".tlz",  ".tz",   ".z",   ".zip", ".zstd"};

// After ".tar", any suffix but these would name a compression.
const std::set<std::string> kTemporaries = {".new", ".part", ".tmp"};

void require(bool done, const Handle& writer) {
  if (done) return;
  const char* cause = archive_error_string(writer.get());
  fail(Status::kResources, fmt::format("cannot make the tar file: {}", cause != nullptr ? cause : "no cause given"));
}

// No exception may pass through the library.
la_ssize_t append(::archive* writer, void* bytes, const void* block, std::size_t size) {
  try {
    static_cast<std::string*>(bytes)->append(static_cast<const char*>(block), size);
    return static_cast<la_ssize_t>(size);
  } catch (const std::bad_alloc&) {
    archive_set_error(writer, ENOMEM, "out of memory");
    return ARCHIVE_FATAL;
  }
}

void add(const Handle& writer, const std::string& path, const std::string& bytes) {
  const std::unique_ptr<archive_entry, void (*)(archive_entry*)> entry(archive_entry_new(), archive_entry_free);
  if (!entry) throw std::bad_alloc();
  archive_entry_set_pathname(entry.get(), path.c_str());
  archive_entry_set_filetype(entry.get(), AE_IFREG);
  archive_entry_set_perm(entry.get(), path.ends_with(".sh") ? 0755 : 0644);
  archive_entry_set_size(entry.get(), std::ssize(bytes));
  require(archive_write_header(writer.get(), entry.get()) == ARCHIVE_OK, writer);
  require(archive_write_data(writer.get(), bytes.data(), bytes.size()) == std::ssize(bytes), writer);
}

}  // namespace

Compression compression_of(const std::string& path) {
  const std::filesystem::path name = boost::to_lower_copy(path);
  const std::string suffix = name.extension();
  if (kSuffixes.contains(suffix)) return kSuffixes.at(suffix);
  if (kOtherArchives.contains(suffix) || (name.stem().extension() == ".tar" && !kTemporaries.contains(suffix))) {
    fail(Status::kUsage,
         fmt::format("cannot write {}: a bundle is a .tar, .tar.gz, .tar.bz2, .tar.xz or .tar.zst file", path));
  }
  return Compression::kNone;
}

std::string tar(const std::string& folder, const Members& members, Compression compression) {
  std::string bytes;
  const Handle writer(archive_write_new(), archive_write_free);
  if (!writer) throw std::bad_alloc();
  require(archive_write_set_format_ustar(writer.get()) == ARCHIVE_OK, writer);
  require(archive_write_add_filter(writer.get(), kFilters.at(compression)) == ARCHIVE_OK, writer);
  if (compression == Compression::kGzip) {
    require(archive_write_set_options(writer.get(), "gzip:!timestamp") == ARCHIVE_OK, writer);
  }
  // Padding, as for a tape, would be rubbish after a compressed stream.
  require(archive_write_set_bytes_in_last_block(writer.get(), 1) == ARCHIVE_OK, writer);
  require(archive_write_open(writer.get(), &bytes, nullptr, append, nullptr) == ARCHIVE_OK, writer);
  for (const auto& [path, data] : members) add(writer, fmt::format("{}/{}", folder, path), data);
  require(archive_write_close(writer.get()) == ARCHIVE_OK, writer);
  return bytes;
}

std::string first_member(const std::string& path) {
  constexpr std::size_t kBlockBytes = 1 << 14;
  const Handle reader(archive_read_new(), archive_read_free);
  if (!reader) throw std::bad_alloc();
  archive_read_support_format_tar(reader.get());
  for (const auto& [compression, filter] : kFilters) archive_read_support_filter_by_code(reader.get(), filter);
  archive_entry* entry = nullptr;
  if (archive_read_open_filename(reader.get(), path.c_str(), kBlockBytes) != ARCHIVE_OK) return "";
  if (archive_read_next_header(reader.get(), &entry) != ARCHIVE_OK) return "";
  const char* member = archive_entry_pathname(entry);
  return member != nullptr ? member : "";
}

}  // namespace sortcert::explain
