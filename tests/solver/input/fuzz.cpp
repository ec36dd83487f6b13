// Any bytes give a well-formed poset or a refusal of the input, and neither holds a control character.
#include <algorithm>
#include <cstdlib>
#include <set>

#include "format/error.hpp"
#include "solver/input/input.hpp"

namespace {

using namespace sortcert;

void require(bool holds) {
  if (!holds) std::abort();
}

bool is_plain(std::string_view text) {
  return std::ranges::none_of(text, [](unsigned char c) { return c < 0x20 || c == 0x7F; });
}

void try_reading(std::string_view bytes, const input::Settings& settings) {
  input::Reading reading;
  try {
    reading = input::parse(bytes, settings);
  } catch (const Error& error) {
    return require(error.status == Status::kBadInput && is_plain(error.what()));
  }
  require(WidePoset::from_below(reading.poset.masks()) == reading.poset);
  require(std::ssize(std::set(reading.names.begin(), reading.names.end())) == reading.poset.size);
  require(std::ranges::all_of(reading.notes, is_plain));
  for (const std::string& name : reading.names) {
    require(!name.empty() && name.size() <= format::kMaxNameBytes && is_plain(name));
  }
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const std::string_view bytes(reinterpret_cast<const char*>(data), size);
  try_reading(bytes, {});
  // The length picks the settings, so that every sample file is a seed as it stands.
  constexpr std::size_t kFormats = static_cast<std::size_t>(input::Format::kJson) + 1;
  const std::size_t choice = size % (kFormats + 2);
  if (choice < kFormats) try_reading(bytes, {.format = static_cast<input::Format>(choice)});
  if (choice >= kFormats) try_reading(bytes, {.header = static_cast<int>(choice - kFormats)});
  return 0;
}
