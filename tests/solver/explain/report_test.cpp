// What report writes, and where. test_page.py uses the page in a browser.
#include <filesystem>
#include <sstream>

#include "runtime/text.hpp"
#include "tests/solver/explain/fixtures.hpp"

namespace sortcert::explain::test {
namespace {

std::string reported(const Certificate& certificate, ReportOptions options = {}) {
  const Folder folder;
  std::ostringstream out;
  options.output = "-";
  report(folder.file(certificate), options, out);
  return out.str();
}

// The sentences of the page, without its markup, line breaks and scripts.
std::string prose_of(const Certificate& certificate, const ReportOptions& options = {}) {
  const std::string page = reported(certificate, options);
  std::string prose;
  bool in_tag = false;
  const std::size_t end = page.find("<script");
  for (std::size_t at = page.find("<body>"); at < end; ++at) {
    const char letter = page[at] == '\n' ? ' ' : page[at];
    in_tag = in_tag || letter == '<';
    if (!in_tag && (letter != ' ' || !prose.ends_with(' '))) prose += letter;
    in_tag = in_tag && letter != '>';
  }
  CHECK_MESSAGE(prose.find_first_of("{}") == std::string::npos, prose);
  return prose;
}

TEST_CASE("the page states the claim, each bound and its own words, and asks for nothing outside itself") {
  check_has(reported(twelve()), "<h1>S(12) = 30</h1>");
  check_has(reported(twelve()), "default-src 'none'");
  const std::string prose = prose_of(twelve());
  check_has(prose, "30 comparisons will always sort 12 elements. No method sorts them with 29 comparisons in the");
  CHECK(prose.find("left open") == std::string::npos);
  for (const char* part :
       {"S(n) is the least number of comparisons", "among 479,001,600 orders", "The upper bound: S(12) &le; 30",
        "The lower bound: S(12) &gt; 29", "= 536,870,912. So counting is not enough", "The layers hold 7,442 posets",
        "sortcheck proof.cert --expect 'S(12) = 30'", "takes under a second of processor time", "A poset is in scope",
        "Obligation A poset", "Default answer The answer", "Lemma A poset", "This proof needs none"}) {
    check_has(prose, part);
  }
}

TEST_CASE("the page says only what its certificate claims") {
  check_has(prose_of(three()), "The start has 6 linear extensions, and 22 = 4. That is the whole proof.");
  const std::string upper = prose_of(by_binary_insertion(64));
  check_has(upper, "321 comparisons will always sort 64 elements. The exact number is left open.");
  check_has(upper, "No lower bound");
  CHECK(upper.find("adversary") == std::string::npos);

  Certificate lower = with_lemmas();
  lower.strategy.reset();
  const std::string prose = prose_of(lower);
  check_has(prose, "No method sorts the poset P with 10 comparisons in the worst case. The exact number is left open.");
  check_has(prose, "No upper bound");
  check_has(prose, "The ways to the lemmas");
  CHECK(prose.find("scope") == std::string::npos);
  check_has(prose_of(by_merge_insertion(1)), "The start is a chain already");
  check_has(prose_of(twelve(), {.nodes = 5}), "This page holds only the highest 5 nodes.");
}

TEST_CASE("a page holds no verdict and no markup from names, and a wrong strategy gets none") {
  Certificate hostile = twelve();
  hostile.start.names = hostile_names();
  const std::string page = reported(hostile);
  check_harmless(page);
  check_has(page, R"("\u003c/script>\u003cscript>window.hacked=1\u003c/script>")");
  check_fails(Status::kUsage, "1 to 1,000,000 nodes", [] { reported(three(), {.nodes = 0}); });

  Certificate open = three();
  open.strategy->nodes = {{0, 1, 1}, {1, 2, 0}};
  check_fails(Status::kRejected, "node 1: the outcome 2 < 1 is neither a chain nor", [&] { reported(open); });
}

TEST_CASE("the table of levels is written as CSV and as LaTeX") {
  CHECK(reported(three(), {.table = TableFormat::kCsv}) ==
        "level,obligations,tree_nodes,lemmas,strategy_nodes\n3,,,,1\n2,1,1,0,1\n1,1,2,1,1\n0,0,1,0,0\n");
  check_has(reported(twelve(), {.table = TableFormat::kCsv}), "\n12,3892,17,272,");
  const std::string latex = reported(twelve(), {.table = TableFormat::kLatex});
  check_has(latex,
            "\n\\begin{tabular}{rrrrrrrr}\n\\hline\nlevel & least extensions & most edges & layer & obligations & "
            "tree nodes & lemmas & strategy nodes \\\\\n\\hline\n30 & -- & -- & -- & -- & -- & -- & 1 \\\\\n");
  check_has(latex, "\n12 & 3\\,892 & 17 & 272 & ");
  CHECK(latex.ends_with(" \\\\\n\\hline\n\\end{tabular}\n"));
}

TEST_CASE("a plot on its own is the plot of the page") {
  for (const PlotKind kind : {PlotKind::kLevels, PlotKind::kBand}) {
    const std::string figure = reported(twelve(), {.plot = kind});
    check_has(reported(twelve()), figure.substr(figure.find("<svg")));
    check_has(figure, kind == PlotKind::kLevels ? "<title>layer: 1,442 at level 9</title>" : "in scope (band 0.95)");
  }
  check_fails(Status::kUsage, "no layers", [] { reported(three(), {.plot = PlotKind::kBand}); });
}

TEST_CASE("the archived plot is that of the archived certificate" * doctest::test_suite("slow")) {
  std::ostringstream out;
  report(SOURCE_DIR "/certificates/s16.cert", {.output = "-", .plot = PlotKind::kLevels}, out);
  CHECK(out.str() == bytes_of(SOURCE_DIR "/docs/levels-16.svg"));
}

// Graphviz's layout and its font libraries keep memory to the end, which a sanitizer calls leaks.
TEST_CASE("a diagram is SVG in which names stay text" * doctest::test_suite("slow")) {
  Certificate hostile = twelve();
  hostile.start.names = hostile_names();
  const std::string figure = reported(hostile, {.diagram = 7, .tree = Side::kStrategy});
  check_harmless(figure);
  const Folder folder;
  const auto texts = folder.shell(
      "PYTHONIOENCODING=utf-8 python3 -c 'import sys, xml.etree.ElementTree as xml\n"
      "for text in xml.parse(sys.argv[1]).iterfind(\".//{*}text\"): print(text.text)' " +
      folder.text_file("node.svg", figure));
  REQUIRE_MESSAGE(texts.status == 0, texts.err);
  check_has(texts.out, "strategy node 7, level ");
  check_has(texts.out, "\nThe bold edge is the latest answer.\n");
  for (const std::string& name : hostile_names()) check_has(texts.out, "\n" + runtime::printable(name) + "\n");
}

TEST_CASE("a file holds what its name says") {
  const Folder folder;
  const std::string path = folder.file(twelve());
  const auto write = [&](const std::string& name, ReportOptions options = {}) {
    std::ostringstream out;
    options.output = folder / name;
    report(path, options, out);
    return out.str();
  };
  for (const char* name : {"x.pdf", "x.PNG", "x.json", "x.html.gz"}) {
    check_fails(Status::kUsage, "would not hold what its name says", [&] { write(name, {.force = true}); });
    CHECK(!std::filesystem::exists(folder / name));
  }
  check_fails(Status::kUsage, "say which figure", [&] { write("x.svg"); });
  check_fails(Status::kUsage, "this figure is a .svg file", [&] { write("x.html", {.plot = PlotKind::kBand}); });
  check_fails(Status::kUsage, "this table is a .csv file", [&] { write("x.tex", {.table = TableFormat::kCsv}); });
  check_has(write("x.tmp"), "Whatever its name says, it is a .html file.");

  // A Makefile writes each of them again and again.
  for (int round = 0; round < 2; ++round) {
    write("x.csv");
    write("x.tex");
    write("x.svg", {.plot = PlotKind::kLevels});
    CHECK(write("x.htm").find("Whatever") == std::string::npos);
  }
  CHECK(bytes_of(folder / "x.csv") == reported(twelve(), {.table = TableFormat::kCsv}));
  CHECK(bytes_of(folder / "x.tex") == reported(twelve(), {.table = TableFormat::kLatex}));
}

TEST_CASE("report replaces its own kind of file, another only by force, and the certificate never") {
  const Folder folder;
  const std::string path = folder.file(three());
  const std::string notes = folder.text_file("notes", "mine");
  std::ostringstream out;
  check_fails(Status::kUsage, "cannot be read as a whole report", [&] { report(path, {notes}, out); });
  check_fails(Status::kUsage, "cannot be read as a whole table",
              [&] { report(path, {folder.text_file("mine.csv", "level,score\n")}, out); });
  check_fails(Status::kBadInput, "absent", [&] { report(folder / "absent", {notes, true}, out); });
  CHECK(bytes_of(notes) == "mine");
  report(path, {.output = notes, .force = true, .nodes = 1}, out);
  report(path, {notes}, out);
  CHECK(bytes_of(notes) == reported(three()));
  check_fails(Status::kUsage, "the input itself", [&] { report(path, {folder / "./proof.cert", true}, out); });
  check_fails(Status::kResources, "cannot create", [&] { report(path, {folder / "absent/page"}, out); });
}

}  // namespace
}  // namespace sortcert::explain::test
