// Reads the records of a certificate, and holds each to the limits of its format version.
#include <array>
#include <bit>
#include <cerrno>
#include <cstring>

#include "format/file.hpp"
#include "format/frame.hpp"
#include "format/schema.hpp"
#include "format/stream.hpp"

namespace sortcert::format {
namespace {

using schema::Record;
using std::to_string;

static_assert(std::endian::native == std::endian::little, "a record's prefix is read as two native numbers");

class Reader {
 public:
  Reader(std::FILE* stream, const std::string& name) : frame_(stream, name) {}

  File read() {
    try {
      File file;
      read_header();
      file.certificate.start = read_start(expect(Record::START, "the start poset").getStart());
      next();
      if (record_.isRefutation()) file.certificate.refutation = read_refutation(record_.getRefutation());
      if (record_.isStrategy()) file.certificate.strategy = read_strategy(record_.getStrategy());
      if (!record_.isEnd()) fail("is of an unknown kind or out of order");
      file.sha256 = frame_.finish();
      file.bytes = frame_.file_bytes();
      file.version = version_;
      return file;
    } catch (const kj::Exception& error) {
      fail(std::string("is malformed: ") + error.getDescription().cStr());
    }
  }

 private:
  [[noreturn]] void fail(const std::string& cause) const {
    frame_.fail((ours_ ? "record " : "not a certificate: record ") + to_string(records_) + " at unpacked byte " +
                to_string(offset_) + " " + cause);
  }

  std::uint64_t at_most(std::uint64_t value, std::uint64_t limit, const std::string& what) const {
    if (value > limit) fail("has " + what + " " + to_string(value) + ", past the limit of " + to_string(limit));
    return value;
  }

  // Moves to the next record. Whatever pointed into the last one is void.
  void next() {
    offset_ = frame_.unpacked_bytes();
    ++records_;
    at_most(records_, kMaxRecords, "number");
    std::array<std::uint32_t, 2> prefix{};  // further segments, and words in the first
    if (!frame_.read(prefix.data(), sizeof prefix)) fail("is cut short: the frame has no end record");
    if (prefix[0] != 0 || prefix[1] == 0) fail("is not a message of one segment");
    const std::uint64_t bytes = at_most(std::uint64_t{8} * prefix[1], kMaxRecordBytes, "length");
    message_.reset();
    words_ = kj::heapArray<capnp::word>(prefix[1]);
    if (!frame_.read(words_.begin(), bytes)) fail("is cut short: the frame ends inside it");
    segment_ = words_;
    // Each field is fetched once, so pointers that overlap or pose as long lists run into the traversal limit.
    message_.emplace(kj::arrayPtr(&segment_, 1), capnp::ReaderOptions{2 * words_.size() + 64, 8});
    record_ = message_->getRoot<Record>();
  }

  Record::Reader expect(Record::Which kind, const std::string& what) {
    next();
    if (record_.which() != kind) fail("should be " + what);
    return record_;
  }

  void read_header() {
    const auto header = expect(Record::HEADER, "the header").getHeader();
    ours_ = header.getMagic() == kMagic;
    if (!ours_) fail("has the wrong magic number");
    version_ = header.getVersion();
    if (version_ < 1 || version_ > kNewestVersion) {
      fail("has format version " + to_string(version_) + "; this program reads 1 to " + to_string(kNewestVersion));
    }
  }

  Start read_start(schema::Start::Reader in) {
    size_ = at_most(in.getSize(), version_ == 1 ? kMaxRefutationElements : kMaxStrategyElements, "element count");
    if (size_ == 0) fail("has no elements");
    const auto below = in.getBelow();
    const auto names = in.getNames();
    if (below.size() != size_) fail("needs one mask to an element");
    if (names.size() != 0 && names.size() != size_) fail("needs one name to an element, or none");
    Start start;
    const std::uint64_t everything = ~std::uint64_t{0} >> (kMaxStrategyElements - size_);
    for (const auto mask : below) start.below.push_back(at_most(mask, everything, "mask"));
    for (auto name : names) start.names.emplace_back(name.cStr(), at_most(name.size(), kMaxNameBytes, "name length"));
    return start;
  }

  Refutation read_refutation(schema::Refutation::Reader in) {
    at_most(size_, kMaxRefutationElements, "a refutation, for the element count");
    Refutation out;
    out.budget = static_cast<int>(at_most(in.getBudget(), kMaxRefutationBudget, "budget"));
    const auto layers = in.getLayers();
    const auto obligations = in.getObligations();
    at_most(layers.size(), out.budget + 1, "layer count");
    if (obligations.size() != out.budget + 1U) fail("needs one bound on obligations to a level");
    for (const auto layer : layers) {
      const auto least = layer.getLeastExtensions();
      out.layers.push_back({.least_extensions = Count{least.getHigh()} << 64 | least.getLow(),
                            .most_edges = layer.getMostEdges(),
                            .size = layer.getSize()});
    }
    for (const std::uint64_t bound : obligations) out.obligations.push_back(bound);
    out.nodes = read_nodes(in.getNodes());
    return out;
  }

  Strategy read_strategy(schema::Strategy::Reader in) {
    const int limit = version_ == 1 ? kMaxRefutationBudget : kMaxStrategyBudget;
    const int budget = static_cast<int>(at_most(in.getBudget(), limit, "budget"));
    return {.budget = budget, .nodes = read_nodes(in.getNodes())};
  }

  // Reads a tree and moves to the record after it. Memory grows with the nodes that arrive, not with `declared`.
  std::vector<Node> read_nodes(std::uint64_t declared) {
    at_most(declared, kMaxNodes, "node count");
    std::vector<Node> nodes;
    while (nodes.size() < declared) {
      const auto in = expect(Record::NODES, "nodes: " + to_string(declared - nodes.size()) + " are missing").getNodes();
      const auto u = in.getU();
      const auto v = in.getV();
      const auto shape = in.getShape();
      if (u.size() == 0 || u.size() != v.size() || u.size() != shape.size()) fail("has empty or unequal columns");
      const std::uint64_t total = nodes.size() + u.size();
      if (total > declared) fail("has more nodes than the " + to_string(declared) + " declared");
      if (total > nodes.capacity()) nodes.reserve(std::min(2 * total, declared));
      for (std::size_t i = 0; i < u.size(); ++i) {
        if (u[i] >= size_ || v[i] >= size_) fail("names no element in node " + to_string(nodes.size()));
        nodes.push_back({.u = u[i], .v = v[i], .shape = shape[i]});
      }
    }
    next();
    return nodes;
  }

  Frame frame_;
  kj::Array<capnp::word> words_;
  kj::ArrayPtr<const capnp::word> segment_;
  std::optional<capnp::SegmentArrayMessageReader> message_;
  Record::Reader record_;
  std::uint64_t records_ = 0;  // read so far
  std::uint64_t offset_ = 0;   // of the latest, in unpacked bytes
  std::uint64_t size_ = 0;     // of the start
  std::uint32_t version_ = 0;
  bool ours_ = false;  // the magic number has been seen
};

}  // namespace

File read(const std::string& path) {
  if (path == "-") return Reader(stdin, "standard input").read();
  const Stream stream(std::fopen(path.c_str(), "rbe"));
  if (!stream) {
    const bool exhausted = errno == ENOMEM || errno == EMFILE || errno == ENFILE;
    throw Error(exhausted ? Status::kResources : Status::kBadInput,
                "cannot open " + path + ": " + std::strerror(errno));
  }
  return Reader(stream.get(), path).read();
}

File decode(std::string_view bytes, const std::string& name) {
  // Opened for reading, the stream never writes to these bytes.
  const Stream stream(fmemopen(const_cast<char*>(bytes.data()), bytes.size(), "r"));
  if (!stream) throw std::bad_alloc();
  return Reader(stream.get(), name).read();
}

}  // namespace sortcert::format
