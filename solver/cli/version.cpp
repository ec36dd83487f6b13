#include "solver/cli/version.hpp"

#include <capnp/common.h>
#include <fmt/format.h>
#include <sodium/version.h>
#include <unicode/uvernum.h>
#include <zstd.h>

#include <boost/version.hpp>
#include <nlohmann/json_fwd.hpp>

#include "format/certificate.hpp"

namespace sortcert::cli {

std::string version() { return SORTCERT_VERSION; }

std::string version_text(const std::string& cli11) {
  return fmt::format("sortcert {}\ncertificate format {}\n", version(), format::kNewestVersion) +
         fmt::format("Boost {}.{}.{}\n", BOOST_VERSION / 100000, BOOST_VERSION / 100 % 1000, BOOST_VERSION % 100) +
         fmt::format("Cap'n Proto {}.{}.{}\n", CAPNP_VERSION_MAJOR, CAPNP_VERSION_MINOR, CAPNP_VERSION_MICRO) +
         fmt::format("CLI11 {}\n", cli11) +
         fmt::format("fmt {}.{}.{}\n", FMT_VERSION / 10000, FMT_VERSION / 100 % 100, FMT_VERSION % 100) +
         fmt::format("ICU {}\nlibsodium {}\n", U_ICU_VERSION, sodium_version_string()) +
         fmt::format("nlohmann-json {}.{}.{}\n", NLOHMANN_JSON_VERSION_MAJOR, NLOHMANN_JSON_VERSION_MINOR,
                     NLOHMANN_JSON_VERSION_PATCH) +
         fmt::format("zstd {}\n", ZSTD_versionString());
}

}  // namespace sortcert::cli
