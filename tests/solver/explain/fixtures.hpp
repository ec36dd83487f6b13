// Certificates and small helpers for the tests of the explaining tools.
#pragma once

#include <doctest/doctest.h>

#include <functional>
#include <ostream>
#include <string>
#include <vector>

#include "format/file.hpp"
#include "solver/explain/explain.hpp"
#include "solver/poset/poset.hpp"
#include "tests/support/scratch.hpp"

namespace sortcert::explain::test {

using format::Certificate;

const Certificate& twelve();               // S(12) = 30, with band 0.95 and 3 full layers
Certificate with_lemmas();                 // S(P) = 11 for chains of 4 and 9, without layers
Certificate by_merge_insertion(int n);     // S(n) <= the cost of merge insertion
Certificate by_binary_insertion(int n);    // the same for binary insertion, up to 64 elements
Certificate three();                       // S(3) = 3, small enough to know every figure
std::vector<std::string> hostile_names();  // twelve of them

struct Folder : Scratch {
  // Both return the path of the file that they write.
  [[nodiscard]] std::string file(const Certificate& certificate) const;
  [[nodiscard]] std::string text_file(const std::string& name, const std::string& bytes) const;
};

std::string bytes_of(const std::string& path);
std::string inspected(const Certificate& certificate, const InspectOptions& options = {});
std::string played(const Certificate& certificate, const std::string& input, const PlayOptions& options = {});

void check_has(const std::string& text, const std::string& part);
void check_harmless(const std::string& text);  // no verdict, and nothing that steers a terminal
void check_fails(Status status, const std::string& part, const std::function<void()>& action);

}  // namespace sortcert::explain::test
