// Reads a certificate as docs/format.md describes it, and refuses a file that is malformed.
#pragma once

#include <cstdio>

#include "../certificate.hpp"

Certificate read_certificate(std::FILE* file);
