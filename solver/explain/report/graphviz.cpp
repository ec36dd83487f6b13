// Does what `dot -Tsvg` does. Graphviz's headers claim many short names, so they stay in this file.
#include "solver/explain/report/graphviz.hpp"

#include <gvc.h>

#include <cstdio>
#include <cstdlib>
#include <memory>

#include "format/error.hpp"
#include "format/stream.hpp"

namespace sortcert::explain {
namespace {

// gvRenderData would be shorter, but its signature differs between versions.
std::string rendered(GVC_t* context, Agraph_t* graph) {
  char* bytes = nullptr;
  std::size_t size = 0;
  Stream stream(open_memstream(&bytes, &size));
  const bool done = stream && gvRender(context, graph, "svg", stream.get()) == 0;
  stream.reset();
  const std::unique_ptr<char, void (*)(void*)> owner(bytes, std::free);
  return done ? std::string(bytes, size) : std::string();
}

}  // namespace

std::string dot_as_svg(const std::string& dot) {
  const std::unique_ptr<GVC_t, int (*)(GVC_t*)> context(gvContext(), gvFreeContext);
  const std::unique_ptr<Agraph_t, int (*)(Agraph_t*)> graph(agmemread(dot.c_str()), agclose);
  std::string document;
  if (graph && gvLayout(context.get(), graph.get(), "dot") == 0) {
    document = rendered(context.get(), graph.get());
    gvFreeLayout(context.get(), graph.get());
  }
  const std::size_t element = document.find("<svg");
  if (element == std::string::npos) {
    throw Error(Status::kResources, "Graphviz cannot draw the diagram; `sortcert inspect --dot` prints its source");
  }
  return document.substr(element);
}

}  // namespace sortcert::explain
