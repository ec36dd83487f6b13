#include <unistd.h>

#include <sstream>

#include "tests/solver/explain/fixtures.hpp"

namespace sortcert::explain::test {
namespace {

std::string page_of(const Certificate& certificate, int nodes = 2000) {
  const Folder folder;
  std::ostringstream out;
  report(folder.file(certificate), {"-", false, nodes}, out);
  return out.str();
}

// What page_probe.js finds in each page, all in one start of the browser.
std::string browsed(const std::vector<std::string>& pages) {
  const Folder folder;
  const std::string probe = "<script>" + bytes_of(SOURCE_DIR "/tests/solver/explain/page_probe.js") + "</script>";
  std::string frames = "<pre id=found></pre><script>onmessage = (event) => found.append(event.data)</script>";
  for (std::size_t i = 0; i < pages.size(); ++i) {
    frames +=
        "<iframe width=360 src='" + folder.text_file(std::to_string(i) + ".html", pages[i] + probe) + "'></iframe>";
  }
  const auto result = folder.run(
      std::string("timeout 100 \"${CHROMIUM:-chromium}\" --headless --disable-gpu --disable-quic --no-first-run "
                  "--disable-background-networking --disable-component-update --disable-sync --user-data-dir=profile "
                  "--virtual-time-budget=5000 ") +
      (geteuid() == 0 ? "--no-sandbox " : "") + "--dump-dom file://" + folder.text_file("frames.html", frames));
  REQUIRE_MESSAGE(result.status == 0, result.output);
  return result.output;
}

TEST_CASE("the page states the claim and the argument, and asks for nothing outside itself") {
  const std::string page = page_of(twelve());
  check_has(page, "<h1>S(12) = 30</h1>");
  check_has(page, "among 479,001,600 orders. With 29 comparisons there are up to 536,870,912 sequences");
  check_has(page, "The layers, 7,442 posets in all");
  check_has(page, "default-src 'none'");
  CHECK(page.find("{{") == std::string::npos);
  check_has(page_of(three()), "at most 4 sequences of answers, too few");
  check_has(page_of(by_merge_insertion(4)), "<h1>S(4) &le; 5</h1>");
  check_fails(Status::kUsage, "1 to 100,000 nodes", [] { page_of(three(), 0); });

  Certificate open = three();
  open.strategy->nodes = {{0, 1, 1}, {1, 2, 0}};
  check_fails(Status::kRejected, "node 1: the outcome 2 < 1 is neither a chain nor", [&] { page_of(open); });
}

TEST_CASE("the page works in a browser at phone width, also with hostile names" * doctest::test_suite("browser")) {
  Certificate hostile = with_lemmas();
  hostile.start.names = hostile_names();
  hostile.start.names.emplace_back("plain");
  check_harmless(page_of(hostile));
  const std::string found =
      browsed({page_of(hostile), page_of(twelve(), 5), page_of(three()), page_of(by_merge_insertion(1))});
  check_has(
      found,
      "S(P) = 11: no fault; saved start.svg posets-per-level.svg refutation-node-0.svg strategy-node-0.svg; "
      "refutation ends; strategy ends; third label &lt;/script&gt;&lt;script&gt;window.hacked=1&lt;/script&gt;\n");
  check_has(found,
            "S(12) = 30: no fault; saved posets-per-level.svg band.svg refutation-node-0.svg strategy-node-0.svg; "
            "refutation ends; strategy ends; third label 2\n");
  check_has(found, "S(3) = 3: no fault; saved posets-per-level.svg refutation-node-0.svg strategy-node-0.svg; ");
  check_has(found, "S(1) = 0: no fault; saved posets-per-level.svg\n");
}

TEST_CASE("a tool replaces its own kind of file, another only by force, and the certificate never") {
  const Folder folder;
  const std::string path = folder.file(three()), notes = folder.text_file("notes", "mine");
  std::ostringstream out;
  check_fails(Status::kUsage, "cannot be read as a whole report", [&] { report(path, {notes, false, 9}, out); });
  check_fails(Status::kBadInput, "absent", [&] { report(folder.path("absent"), {notes, true, 9}, out); });
  CHECK(bytes_of(notes) == "mine");
  report(path, {notes, true, 1}, out);
  report(path, {notes, false, 9}, out);
  CHECK(bytes_of(notes) == page_of(three()));
  check_fails(Status::kUsage, "the input itself", [&] { report(path, {folder.path("./proof.cert"), true, 9}, out); });
  check_fails(Status::kResources, "cannot create", [&] { report(path, {folder.path("absent/page"), false, 9}, out); });
}

}  // namespace
}  // namespace sortcert::explain::test
