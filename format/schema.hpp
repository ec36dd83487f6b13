// The generated classes. Without these two overloads, clang finds a comparison in Cap'n Proto 0.9 ambiguous in C++20.
#pragma once

#include <kj/string.h>

namespace capnp {
inline bool operator==(const char* a, const kj::StringPtr& b) { return b.operator==(a); }
inline bool operator!=(const char* a, const kj::StringPtr& b) { return !b.operator==(a); }
}  // namespace capnp

#include <capnp/serialize.h>

#include "format/certificate.capnp.h"
