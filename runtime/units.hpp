// Figures in the units that people read and type.
#pragma once

#include <cstdint>
#include <string>

namespace sortcert::runtime {

std::string as_duration(double seconds);  // 0.42 s, 3 min 05 s, 2 h 10 min, 4.5 days
std::string as_bytes(double bytes);       // 512 B, 1.5 GiB
std::string as_count(double count);       // 950, 84.7 k, 1.54 M

// Rounded up, in the spelling that --memory takes: "512M".
std::string mebibytes(std::uint64_t bytes);

// Both throw Error with kUsage, and name `option` in the message.
std::uint64_t parse_size(const std::string& option, const std::string& text);  // 512M, 1.5GiB; in powers of 1024
double parse_duration(const std::string& option, const std::string& text);     // 90, 90s, 5m, 1.5h, 2d; in seconds

}  // namespace sortcert::runtime
