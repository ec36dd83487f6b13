// Draws the plots. All style is in attributes, and all text is our own, so nothing needs escaping.
#include "solver/explain/report/plots.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "solver/explain/text.hpp"

namespace sortcert::explain {
namespace {

constexpr int kPlotWidth = 440;
constexpr double kLeft = 50;
constexpr double kRight = 426;
constexpr double kTop = 12;
constexpr double kBottom = 232;
constexpr double kLegendTop = kBottom + 58;
constexpr double kLegendRow = 19;
constexpr double kLegendColumn = 190;
constexpr int kMostTicks = 10;

struct Pen {
  const char* colour;
  const char* dashes = "none";
  double width = 2;

  [[nodiscard]] std::string attributes() const {
    return fmt::format(R"(fill="none" stroke="{}" stroke-width="{}" stroke-dasharray="{}")", colour, width, dashes);
  }
};

// The colours are Okabe and Ito's, and the dashes tell the lines apart in print.
constexpr Pen kAxisPen = {.colour = "#1c2430", .width = 1};
constexpr Pen kGridPen = {.colour = "#dfe3e9", .width = 1};
constexpr Pen kLayerPen = {.colour = "#0072b2"};
constexpr Pen kBandPen = {.colour = "#d6e8f5", .width = 12};
constexpr Pen kStartPen = {.colour = "#d55e00", .dashes = "6 3"};

struct Series {
  const char* name;
  Pen pen;
  std::uint64_t (*count)(const Level&);
};

constexpr auto kSeries = std::to_array<Series>({
    {.name = "layer", .pen = kLayerPen, .count = [](const Level& at) { return at.layer ? at.layer->size : 0; }},
    {.name = "obligations, at most",
     .pen = {.colour = "#d55e00", .dashes = "10 2"},
     .count = [](const Level& at) { return at.obligations; }},
    {.name = "nodes of the refutation",
     .pen = {.colour = "#6b7482", .dashes = "5 3"},
     .count = [](const Level& at) { return at.tree_nodes; }},
    {.name = "lemmas",
     .pen = {.colour = "#009e73", .dashes = "2 2"},
     .count = [](const Level& at) { return at.lemmas; }},
    {.name = "nodes of the strategy",
     .pen = {.colour = "#cc79a7", .dashes = "8 2 2 2"},
     .count = [](const Level& at) { return at.strategy_nodes; }},
});

// The least of 1, 2, 5, 10, 20, ... that divides the range into few enough parts.
int tick_step(int range) {
  for (int power = 1;; power *= 10) {
    for (const int step : {power, 2 * power, 5 * power}) {
      if (range <= kMostTicks * step) return step;
    }
  }
}

class Plot {
 public:
  // The values run from 0 to `top_value`.
  Plot(int top_level, double top_value) : top_level_(top_level), top_value_(top_value) {}

  [[nodiscard]] double x(double level) const {
    return kRight - (kRight - kLeft) * std::clamp<double>(level, 0, top_level_) / std::max(top_level_, 1);
  }
  [[nodiscard]] double y(double value) const {
    return kBottom - (kBottom - kTop) * std::min(value, top_value_) / top_value_;
  }
  [[nodiscard]] std::string point(double level, double value) const {
    return fmt::format("{:.1f} {:.1f}", x(level), y(value));
  }

  void add(const std::string& element) { body_ += element + '\n'; }
  void path(const std::string& steps, const Pen& pen) {
    add(fmt::format(R"(<path d="{}" {}/>)", steps, pen.attributes()));
  }

  void value_tick(double value, const std::string& label) {
    path(fmt::format("M{} {:.1f}H{}", kLeft, y(value), kRight), kGridPen);
    text(kLeft - 6, y(value) + 4, "end", label);
  }

  void axes(const char* value_name) {
    std::string steps = fmt::format("M{} {}H{}", kLeft, kBottom, kRight);
    for (int level = 0; level <= top_level_; level += tick_step(top_level_)) {
      steps += fmt::format("M{}v4", point(level, 0));
      text(x(level), kBottom + 18, "middle", std::to_string(level));
    }
    path(steps, kAxisPen);
    text((kLeft + kRight) / 2, kBottom + 36, "middle", "level: comparisons that remain");
    add(fmt::format(R"svg(<text transform="translate(13 {}) rotate(-90)" text-anchor="middle">{}</text>)svg",
                    (kTop + kBottom) / 2, value_name));
  }

  void key(const std::string& name, const Pen& pen) {
    const int row = keys_ / 2;
    const double left = kLeft + kLegendColumn * (keys_ % 2);
    const double middle = kLegendTop + kLegendRow * row;
    path(fmt::format("M{} {}h24", left, middle), pen);
    text(left + 30, middle + 4, "start", name);
    ++keys_;
  }

  [[nodiscard]] std::string svg(const char* title) const {
    const int rows = (keys_ + 1) / 2;
    return fmt::format(
        R"(<svg xmlns="http://www.w3.org/2000/svg" width="{0}" height="{1}" viewBox="0 0 {0} {1}" role="img" )"
        R"(font-family="Helvetica, Arial, sans-serif" font-size="13" fill="{2}">)"
        "\n<title>{3}</title>\n"
        R"(<rect width="{0}" height="{1}" fill="#fff"/>)"
        "\n{4}</svg>\n",
        kPlotWidth, kLegendTop - 4 + kLegendRow * rows, kAxisPen.colour, title, body_);
  }

 private:
  void text(double left, double baseline, const char* anchor, const std::string& content) {
    add(fmt::format(R"(<text x="{:.1f}" y="{:.1f}" text-anchor="{}">{}</text>)", left, baseline, anchor, content));
  }

  int top_level_;
  double top_value_;
  std::string body_;
  int keys_ = 0;
};

// A count of 0 has no place on a logarithmic axis, so the line breaks there.
void draw_series(const Series& series, const std::vector<Level>& levels, Plot& plot) {
  const double radius = std::clamp(kPlotWidth / 4.0 / static_cast<double>(levels.size()), 1.0, 2.2);
  std::string steps;
  for (int r = 0; r < std::ssize(levels); ++r) {
    const std::uint64_t count = series.count(levels[r]);
    if (count == 0) continue;
    const double value = std::log10(static_cast<double>(count));
    steps += r > 0 && series.count(levels[r - 1]) > 0 ? 'L' : 'M';
    steps += plot.point(r, value);
    plot.add(fmt::format(R"(<circle cx="{:.1f}" cy="{:.1f}" r="{:.1f}" fill="{}"><title>{}: {} at level {}</title>)"
                         "</circle>",
                         plot.x(r), plot.y(value), radius, series.pen.colour, series.name, grouped(count), r));
  }
  if (steps.empty()) return;
  plot.path(steps, series.pen);
  plot.key(series.name, series.pen);
}

}  // namespace

std::string levels_plot(const Summary& summary) {
  std::uint64_t most = 10;
  for (const Level& level : summary.levels) {
    for (const Series& series : kSeries) most = std::max(most, series.count(level));
  }
  const int decades = static_cast<int>(std::ceil(std::log10(static_cast<double>(most))));
  Plot plot(static_cast<int>(summary.levels.size()) - 1, decades);
  for (int decade = 0; decade <= decades; decade += tick_step(decades)) {
    plot.value_tick(decade, fmt::format(R"(10<tspan dy="-5" font-size="10">{}</tspan>)", decade));
  }
  plot.axes("posets");
  for (const Series& series : kSeries) draw_series(series, summary.levels, plot);
  return plot.svg("Posets at each level");
}

std::string band_plot(const DecodedCertificate& certificate, const Summary& summary) {
  constexpr int kParts = 5;
  const std::vector<format::Layer>& layers = certificate.layers();
  if (layers.empty()) fail(Status::kUsage, "the certificate has no layers, and so no band to plot");
  Plot plot(static_cast<int>(summary.levels.size()) - 1, 1);
  const int top = static_cast<int>(layers.size()) - 1;
  std::string floor;
  for (int r = 0; r <= top; ++r) {
    const double least = fill(layers[r].least_extensions, r);
    floor += fmt::format("{}{}L{}", r == 0 ? 'M' : 'L', plot.point(r - 0.5, least), plot.point(r + 0.5, least));
  }
  plot.add(fmt::format(R"(<path d="{}L{}L{}z" fill="{}"/>)", floor, plot.point(top + 0.5, 1), plot.point(0, 1),
                       kBandPen.colour));
  for (int part = 0; part <= kParts; ++part) {
    const double value = static_cast<double>(part) / kParts;
    plot.value_tick(value, fmt::format("{:.1f}", value));
  }
  plot.axes("fill");
  plot.path(floor, kLayerPen);
  plot.path(fmt::format("M{}H{}", plot.point(certificate.refutation->budget(), summary.start_fill), kRight), kStartPen);
  plot.key(summary.band ? fmt::format("in scope (band {})", *summary.band) : "in scope", kBandPen);
  plot.key(fmt::format("fill of the start, {:.3g}", summary.start_fill), kStartPen);
  return plot.svg("The band");
}

}  // namespace sortcert::explain
