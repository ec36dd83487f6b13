#include <zstd.h>

#include <algorithm>

#include "format/file.hpp"
#include "format/replace.hpp"
#include "format/schema.hpp"

namespace sortcert::format {
namespace {

constexpr std::size_t kNodesPerRecord = 1U << 18;

class Writer {
 public:
  Writer(std::FILE* stream, std::string name) : stream_(stream), name_(std::move(name)) {
    if (!zstd_) throw std::bad_alloc();
    checked(ZSTD_CCtx_setParameter(zstd_.get(), ZSTD_c_checksumFlag, 1));
    checked(ZSTD_CCtx_setParameter(zstd_.get(), ZSTD_c_compressionLevel, 19));
    // Trees repeat themselves only over short distances, and small tables keep small certificates quick to write.
    for (const auto table : {ZSTD_c_windowLog, ZSTD_c_hashLog, ZSTD_c_chainLog}) {
      checked(ZSTD_CCtx_setParameter(zstd_.get(), table, 17));
    }
  }

  // `bytes` bounds the record's lists, so that it fits one segment.
  void record(std::size_t bytes, const std::function<void(schema::Record::Builder)>& fill) {
    capnp::MallocMessageBuilder message(bytes / 8 + 64);
    fill(message.initRoot<schema::Record>());
    const auto words = capnp::messageToFlatArray(message);
    pack({words.begin(), words.asBytes().size(), 0}, ZSTD_e_continue);
  }

  void nodes(const std::vector<Node>& tree) {
    for (std::size_t first = 0; first < tree.size(); first += kNodesPerRecord) {
      const std::size_t count = std::min(kNodesPerRecord, tree.size() - first);
      record(3 * count, [&](auto out) {
        auto columns = out.initNodes();
        auto u = columns.initU(count);
        auto v = columns.initV(count);
        auto shape = columns.initShape(count);
        for (std::size_t i = 0; i < count; ++i) {
          u[i] = tree[first + i].u;
          v[i] = tree[first + i].v;
          shape[i] = tree[first + i].shape;
        }
      });
    }
  }

  void finish() {
    pack({nullptr, 0, 0}, ZSTD_e_end);
    require_io(std::fflush(stream_) == 0, "write", name_);
  }

 private:
  std::size_t checked(std::size_t code) {
    if (ZSTD_isError(code) == 0) return code;
    throw Error(Status::kResources, "cannot compress " + name_ + ": " + ZSTD_getErrorName(code));
  }

  void pack(ZSTD_inBuffer in, ZSTD_EndDirective mode) {
    for (bool more = true; more;) {
      ZSTD_outBuffer out{buffer_.data(), buffer_.size(), 0};
      const std::size_t held = checked(ZSTD_compressStream2(zstd_.get(), &out, &in, mode));
      require_io(std::fwrite(buffer_.data(), 1, out.pos, stream_) == out.pos, "write", name_);
      more = mode == ZSTD_e_end ? held != 0 : in.pos < in.size;
    }
  }

  std::FILE* stream_;
  std::string name_;
  std::unique_ptr<ZSTD_CCtx, decltype(&ZSTD_freeCCtx)> zstd_{ZSTD_createCCtx(), ZSTD_freeCCtx};
  std::vector<char> buffer_ = std::vector<char>(1U << 16);
};

void write_start(Writer& writer, const Start& start) {
  std::size_t bytes = 8 * start.below.size();
  for (const auto& name : start.names) bytes += name.size() + 16;
  writer.record(bytes, [&](auto record) {
    auto out = record.initStart();
    out.setSize(start.below.size());
    auto below = out.initBelow(start.below.size());
    for (unsigned v = 0; v < below.size(); ++v) below.set(v, start.below[v]);
    auto names = out.initNames(start.names.size());
    for (unsigned v = 0; v < names.size(); ++v) names.set(v, {start.names[v].c_str(), start.names[v].size()});
  });
}

void write_refutation(Writer& writer, const Refutation& refutation) {
  writer.record(40 * refutation.layers.size() + 8 * refutation.obligations.size(), [&](auto record) {
    auto out = record.initRefutation();
    out.setBudget(refutation.budget);
    out.setNodes(refutation.nodes.size());
    auto layers = out.initLayers(refutation.layers.size());
    for (unsigned r = 0; r < layers.size(); ++r) {
      const Layer& layer = refutation.layers[r];
      auto least = layers[r].initLeastExtensions();
      least.setLow(static_cast<std::uint64_t>(layer.least_extensions));
      least.setHigh(static_cast<std::uint64_t>(layer.least_extensions >> 64));
      layers[r].setMostEdges(layer.most_edges);
      layers[r].setSize(layer.size);
    }
    auto obligations = out.initObligations(refutation.obligations.size());
    for (unsigned r = 0; r < obligations.size(); ++r) obligations.set(r, refutation.obligations[r]);
  });
  writer.nodes(refutation.nodes);
}

}  // namespace

void write(const Certificate& certificate, std::FILE* stream, const std::string& name) {
  Writer writer(stream, name);
  writer.record(0, [](auto record) {
    auto header = record.initHeader();
    header.setMagic(kMagic);
    header.setVersion(kVersion);
  });
  write_start(writer, certificate.start);
  if (certificate.refutation) write_refutation(writer, *certificate.refutation);
  if (const auto& strategy = certificate.strategy) {
    writer.record(0, [&](auto record) {
      auto out = record.initStrategy();
      out.setBudget(strategy->budget);
      out.setNodes(strategy->nodes.size());
    });
    writer.nodes(strategy->nodes);
  }
  writer.record(0, [](auto record) { record.setEnd(); });
  writer.finish();
}

void write(const Certificate& certificate, const std::string& path) {
  if (path == "-") return write(certificate, stdout, "standard output");
  replace_file(path, [&](std::FILE* stream) { write(certificate, stream, path); });
}

}  // namespace sortcert::format
