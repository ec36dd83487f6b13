#include "checker/command.hpp"

int main(int argc, char** argv) {
  using namespace sortcert::checker;
  return run(argc, argv,
             [](const auto& file, const auto& options) { return std::make_unique<LocalExchange>(file, options); });
}
