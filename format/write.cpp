// Writes the records of a certificate into one zstd frame.
#include <zstd.h>

#include <memory>

#include "format/file.hpp"
#include "format/schema.hpp"

namespace sortcert::format {

namespace {

constexpr std::size_t kNodesPerRecord = 1U << 18;
constexpr int kCompressionLevel = 19;
// Trees repeat themselves only over short distances, and small tables keep small certificates quick to write.
constexpr int kTableLog = 17;

std::uint32_t lowest_version(const Certificate& certificate) {
  const bool many_elements = std::ssize(certificate.start.below) > kMaxRefutationElements;
  const bool many_comparisons = certificate.strategy && certificate.strategy->budget > kMaxRefutationBudget;
  return many_elements || many_comparisons ? 2 : 1;
}

class Writer {
 public:
  Writer() {
    if (!zstd_) throw std::bad_alloc();
    checked(ZSTD_CCtx_setParameter(zstd_.get(), ZSTD_c_checksumFlag, 1));
    checked(ZSTD_CCtx_setParameter(zstd_.get(), ZSTD_c_compressionLevel, kCompressionLevel));
    for (const auto table : {ZSTD_c_windowLog, ZSTD_c_hashLog, ZSTD_c_chainLog}) {
      checked(ZSTD_CCtx_setParameter(zstd_.get(), table, kTableLog));
    }
  }

  std::string write(const Certificate& certificate) {
    auto header = next(0).initHeader();
    header.setMagic(kMagic);
    header.setVersion(lowest_version(certificate));
    write(certificate.start);
    if (certificate.refutation) write(*certificate.refutation);
    if (certificate.strategy) write_tree(next(0).initStrategy(), *certificate.strategy);
    next(0).setEnd();
    pack(ZSTD_e_end);
    return std::move(bytes_);
  }

 private:
  void write(const Start& start) {
    std::size_t bytes = 8 * start.below.size();
    for (const auto& name : start.names) bytes += name.size() + 16;
    auto out = next(bytes).initStart();
    out.setSize(start.below.size());
    auto below = out.initBelow(start.below.size());
    for (unsigned v = 0; v < below.size(); ++v) below.set(v, start.below[v]);
    auto names = out.initNames(start.names.size());
    for (unsigned v = 0; v < names.size(); ++v) names.set(v, {start.names[v].c_str(), start.names[v].size()});
  }

  void write(const Refutation& proof) {
    auto out = next(40 * proof.layers.size() + 8 * proof.obligations.size()).initRefutation();
    auto layers = out.initLayers(proof.layers.size());
    for (unsigned r = 0; r < layers.size(); ++r) {
      layers[r].getLeastExtensions().setLow(static_cast<std::uint64_t>(proof.layers[r].least_extensions));
      layers[r].getLeastExtensions().setHigh(static_cast<std::uint64_t>(proof.layers[r].least_extensions >> 64));
      layers[r].setMostEdges(proof.layers[r].most_edges);
      layers[r].setSize(proof.layers[r].size);
    }
    out.setObligations(kj::arrayPtr(proof.obligations.data(), proof.obligations.size()));
    write_tree(out, proof);
  }

  void write_tree(auto out, const auto& proof) {
    out.setBudget(proof.budget);
    out.setNodes(proof.nodes.size());
    for (std::size_t first = 0; first < proof.nodes.size(); first += kNodesPerRecord) {
      const std::size_t count = std::min(kNodesPerRecord, proof.nodes.size() - first);
      schema::Nodes::Builder columns = next(3 * count).initNodes();
      auto u = columns.initU(count);
      auto v = columns.initV(count);
      auto shape = columns.initShape(count);
      for (std::size_t i = 0; i < count; ++i) {
        const Node& node = proof.nodes[first + i];
        u[i] = node.u;
        v[i] = node.v;
        shape[i] = node.shape;
      }
    }
  }

  // Sends the last record on, and begins one whose lists take at most `bytes`, so that it fits one segment.
  schema::Record::Builder next(std::size_t bytes) {
    if (message_) pack(ZSTD_e_continue);
    return message_.emplace(bytes / 8 + 64).initRoot<schema::Record>();
  }

  void pack(ZSTD_EndDirective mode) {
    const auto words = capnp::messageToFlatArray(*message_);
    ZSTD_inBuffer in{words.begin(), words.asBytes().size(), 0};
    for (bool more = true; more;) {
      ZSTD_outBuffer out{buffer_.data(), buffer_.size(), 0};
      const std::size_t held = checked(ZSTD_compressStream2(zstd_.get(), &out, &in, mode));
      bytes_.append(buffer_, 0, out.pos);
      more = mode == ZSTD_e_end ? held != 0 : in.pos < in.size;
    }
  }

  static std::size_t checked(std::size_t code) {
    if (ZSTD_isError(code) == 0) return code;
    throw Error(Status::kResources, std::string("cannot compress the certificate: ") + ZSTD_getErrorName(code));
  }

  std::string bytes_;
  std::string buffer_ = std::string(1U << 16, '\0');
  std::unique_ptr<ZSTD_CCtx, decltype(&ZSTD_freeCCtx)> zstd_{ZSTD_createCCtx(), ZSTD_freeCCtx};
  std::optional<capnp::MallocMessageBuilder> message_;
};

}  // namespace

std::string encode(const Certificate& certificate) { return Writer().write(certificate); }

}  // namespace sortcert::format
