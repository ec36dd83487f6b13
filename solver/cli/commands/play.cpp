// sortcert play: a game against a certificate's adversary or strategy.
#include <iostream>

#include "solver/cli/command.hpp"
#include "solver/cli/progress.hpp"
#include "solver/cli/search_arguments.hpp"
#include "solver/explain/explain.hpp"

namespace sortcert::cli {
namespace {

class PlayCommand final : public Command {
 public:
  [[nodiscard]] Description describe() const override {
    return {.name = "play",
            .summary = "Play against a certificate's adversary, or let its strategy sort your items",
            .examples = {"sortcert play s12.cert", "sortcert play s05.cert tea coffee cocoa juice water"}};
  }

  void declare(Arguments& arguments) override {
    arguments.path("FILE", "", "A certificate", certificate_).required();
    arguments.values("ITEM", "", "Your items, one to an element; implies --sort", Arguments::kAnyNumber,
                     [this](const auto& items) { options_.items = items; });
    arguments.flag("--sort", "The strategy asks, and you answer", options_.sort);
    declare_resources(arguments, options_.search);
    arguments.flag("-q,--quiet", "No progress before the game begins", quiet_);
  }

  void run(runtime::Ranks& /*ranks*/) override {
    options_.progress = !quiet_;
    options_.show_layers = [](const Progress& progress, runtime::ProgressDisplay& display) {
      display.show(progress_activity(progress));
      if (progress.finished) display.print(progress_row(progress));
    };
    explain::play(certificate_, options_, std::cin, std::cout);
  }

 private:
  std::string certificate_;
  explain::PlayOptions options_;
  bool quiet_ = false;
};

}  // namespace

std::unique_ptr<Command> play_command() { return std::make_unique<PlayCommand>(); }

}  // namespace sortcert::cli
