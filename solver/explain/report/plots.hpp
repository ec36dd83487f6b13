// The two plots, as SVG elements that stand alone or in a page. Levels run along the bottom, from the budget down to 0.
#pragma once

#include <string>

#include "solver/explain/summary.hpp"

namespace sortcert::explain {

// The posets of each part of the proof, on a logarithmic scale.
std::string levels_plot(const Summary& summary);

// The fills that are in scope. Throws Error with kUsage if the certificate has no layers.
std::string band_plot(const DecodedCertificate& certificate, const Summary& summary);

}  // namespace sortcert::explain
