// What the fuzz targets share. A finding is a crash, a sanitizer's report, an unexpected exception or a failed require.
#pragma once

#include <zstd.h>

#include <cstdlib>
#include <optional>
#include <string_view>

#include "format/file.hpp"
#include "runtime/files.hpp"

namespace fuzz {

namespace format = sortcert::format;

inline void require(bool holds, const std::string& what) {
  if (holds) return;
  std::fprintf(stderr, "finding: %s\n", what.c_str());
  std::abort();
}

// An input that starts as a zstd frame does is the file itself. Any other is taken as the records within the frame, so
// that a changed record need not match a checksum.
inline std::string file_from(const std::uint8_t* data, std::size_t size) {
  const std::string_view input(reinterpret_cast<const char*>(data), size);
  if (input.starts_with('\x28')) return std::string(input);
  static ZSTD_CCtx* const zstd = ZSTD_createCCtx();
  ZSTD_CCtx_setParameter(zstd, ZSTD_c_checksumFlag, 1);
  ZSTD_CCtx_setParameter(zstd, ZSTD_c_compressionLevel, 1);
  std::string file(ZSTD_compressBound(size), '\0');
  file.resize(ZSTD_compress2(zstd, file.data(), file.size(), data, size));
  return file;
}

inline std::optional<format::File> parse(const std::string& file) {
  try {
    return format::decode(file, "input");
  } catch (const sortcert::Error& error) {
    require(error.status == sortcert::Status::kBadInput, error.what());
    return {};
  }
}

}  // namespace fuzz
