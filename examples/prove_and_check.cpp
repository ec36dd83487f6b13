// Proves and checks S(12), and the cost of merging two sorted lists of three.
#include <iostream>
#include <sortcert/sortcert.hpp>

int main() try {
  const std::string certificate = sortcert::find_proof({.elements = 12});
  std::cout << sortcert::check_proof(certificate).statement << '\n';

  const sortcert::Problem merging{.elements = 6, .relations = {{0, 1}, {1, 2}, {3, 4}, {4, 5}}};
  const sortcert::Verdict verdict = sortcert::check_proof(sortcert::find_proof(merging));
  std::cout << "merging 3 with 3 takes " << verdict.lower << " comparisons\n";
} catch (const sortcert::Failure& failure) {
  std::cerr << failure.what() << '\n';
  return static_cast<int>(failure.cause);
}
