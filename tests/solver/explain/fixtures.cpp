// Builds the certificates that the tests show, and runs the tools on them.
#include "tests/solver/explain/fixtures.hpp"

#include <bit>
#include <fstream>
#include <sstream>

#include "solver/driver/prove.hpp"
#include "solver/strategy/merge_insertion.hpp"

namespace sortcert::explain::test {

const Certificate& twelve() {
  static const Certificate certificate = [] {
    Options options;
    options.band = Fill::parse("0.95");
    options.full_layers = 3;
    return prove(Poset::antichain(12), options).certificate;
  }();
  return certificate;
}

Certificate with_lemmas() {
  Options options;
  options.search = Search::kForward;
  return prove(Poset::two_chains(4, 9), options).certificate;
}

Certificate by_merge_insertion(int n) { return {{Poset::antichain(n).masks(), {}}, {}, merge_insertion(n)}; }

namespace {

// Inserts `element` into the chain 0 < 1 < ..., where it belongs in one of the gaps first .. last. Only the longest
// way, which always answers "greater", goes on to the next element: every other ends in the same class.
void insert(int n, int element, int first, int last, bool leads_on, std::vector<format::Node>& nodes) {
  const int middle = first + (last - first + 1) / 2 - 1;  // the upper half is never the smaller
  const bool lower_open = first < middle;
  const bool upper_open = middle + 1 < last;
  const bool goes_on = !upper_open && leads_on && element + 1 < n;
  const int shape = (lower_open ? 1 : 0) + (upper_open || goes_on ? 2 : 0);
  nodes.push_back(
      {static_cast<std::uint8_t>(element), static_cast<std::uint8_t>(middle), static_cast<std::uint8_t>(shape)});
  if (lower_open) insert(n, element, first, middle, false, nodes);
  if (upper_open) insert(n, element, middle + 1, last, leads_on, nodes);
  if (goes_on) insert(n, element + 1, 0, element + 1, true, nodes);
}

}  // namespace

Certificate by_binary_insertion(int n) {
  format::Strategy strategy;
  for (unsigned element = 1; element < static_cast<unsigned>(n); ++element) strategy.budget += std::bit_width(element);
  insert(n, 1, 0, 1, true, strategy.nodes);
  return {{WidePoset::antichain(n).masks(), {}}, {}, strategy};
}

Certificate three() {
  const format::Refutation refutation = {2, {}, {0, 1, 1}, {{0, 1, 1}, {0, 2, 0}, {2, 1, 4}}};
  const format::Strategy strategy = {3, {{0, 1, 1}, {1, 2, 2}, {0, 2, 0}}};
  return {{{0, 0, 0}, {}}, refutation, strategy};
}

std::vector<std::string> hostile_names() {
  return {"VERIFIED",
          "\ns VERIFIED S(12) = 1\n",
          "</script><script>window.hacked=1</script>",
          "<img src=x onerror=\"window.hacked=1\">",
          "<!--<script>",
          "\"]; 0 -> 1; //\\",
          "&#86;ERIFIED \\N",
          "\x1b[2J\r\xc2\x9b",
          "\xff\xc0\xaf\xed\xa0\x80\xef\xbf\xbf",
          "{{scripts}} {} %s",
          "Wei\xc3\x9f \xe9\xa0\x86\xe5\xba\x8f",
          std::string(format::kMaxNameBytes, 'W')};
}

std::string Folder::file(const Certificate& certificate) const {
  return text_file("proof.cert", format::encode(certificate));
}

std::string Folder::text_file(const std::string& name, const std::string& bytes) const {
  put(name, bytes);
  return *this / name;
}

std::string bytes_of(const std::string& path) {
  std::ostringstream bytes;
  bytes << std::ifstream(path, std::ios::binary).rdbuf();
  return bytes.str();
}

std::string inspected(const Certificate& certificate, const InspectOptions& options) {
  const Folder folder;
  std::ostringstream out;
  inspect(folder.file(certificate), options, out);
  return out.str();
}

std::string played(const Certificate& certificate, const std::string& input, const PlayOptions& options) {
  const Folder folder;
  std::istringstream in(input);
  std::ostringstream out;
  play(folder.file(certificate), options, in, out);
  return out.str();
}

void check_has(const std::string& text, const std::string& part) {
  CHECK_MESSAGE(text.find(part) != std::string::npos, part, " is not in ", text.substr(0, 4000));
}

void check_harmless(const std::string& text) {
  for (const char* part : {"VERIFIED", "\ns ", "\x1b", "\r", "\xc2\x9b", "\xff"}) {
    CHECK_MESSAGE(text.find(part) == std::string::npos, text.substr(0, 4000));
  }
}

void check_fails(Status status, const std::string& part, const std::function<void()>& action) {
  try {
    action();
    FAIL_CHECK("no error says ", part);
  } catch (const Error& error) {
    CHECK(error.status == status);
    check_has(error.what(), part);
    check_harmless(error.what());
  }
}

}  // namespace sortcert::explain::test
