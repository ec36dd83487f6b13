// A C stream that closes itself.
#pragma once

#include <cstdio>
#include <memory>

namespace sortcert {

struct StreamCloser {
  void operator()(std::FILE* stream) const { static_cast<void>(std::fclose(stream)); }
};
using Stream = std::unique_ptr<std::FILE, StreamCloser>;

}  // namespace sortcert
