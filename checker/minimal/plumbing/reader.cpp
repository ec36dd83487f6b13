// The records of a certificate, their order and their limits:
//
//     header  start  [refutation nodes*]  [strategy nodes*]  end
#include "reader.hpp"

#include <capnp/common.h>

// The headers of Cap'n Proto 0.9 use these two, which clang 16 does not derive in C++20.
#if defined(__clang__) && CAPNP_VERSION < 10000
namespace kj {
inline bool operator==(const char* a, const StringPtr& b) { return StringPtr(a).operator==(b); }
inline bool operator!=(const char* a, const StringPtr& b) { return StringPtr(a).operator!=(b); }
}  // namespace kj
#endif

#include <capnp/message.h>

#include "certificate.capnp.h"
#include "frame.hpp"

namespace {

namespace schema = sortcert::schema;
using schema::Record;

static_assert(std::endian::native == std::endian::little);

struct Limits {
  std::uint64_t elements;
  std::uint64_t strategy_budget;
};
constexpr Limits kVersion1{.elements = 32, .strategy_budget = 127};
constexpr Limits kVersion2{.elements = kMostElements, .strategy_budget = 1023};
constexpr std::uint64_t kMostRefutationElements = 32;
constexpr std::uint64_t kMostRefutationBudget = 127;
constexpr std::uint64_t kMostNodes = 1 << 27;
constexpr std::uint64_t kMostNameBytes = 256;
constexpr std::uint64_t kMostRecordBytes = 4 << 20;
constexpr std::uint64_t kMostRecords = 65536;
constexpr std::uint64_t kSortcert = 8390880533574479731;

class Reader {
 public:
  explicit Reader(std::FILE* file) : frame_(file) {}

  Certificate read() {
    try {
      return read_records();
    } catch (const kj::Exception& error) {
      malformed(error.getDescription().cStr());
    }
  }

 private:
  Certificate read_records() {
    Certificate certificate;
    const Limits limits = read_header(next(Record::HEADER).getHeader());
    certificate.start = read_start(next(Record::START).getStart(), limits);
    const int n = certificate.start.n;
    Record::Reader record = next();
    if (record.isRefutation()) {
      certificate.refutation = read_refutation(record.getRefutation(), n);
      record = next();
    }
    if (record.isStrategy()) {
      certificate.strategy = read_strategy(record.getStrategy(), n, limits);
      record = next();
    }
    if (!record.isEnd()) malformed("it is out of order");
    certificate.file_digest = frame_.finish();
    certificate.file_bytes = frame_.file_bytes();
    return certificate;
  }

  Limits read_header(schema::Header::Reader header) const {
    if (header.getMagic() != kSortcert) malformed("this is no certificate");
    if (header.getVersion() == 1) return kVersion1;
    if (header.getVersion() == 2) return kVersion2;
    malformed("format version ", header.getVersion(), " is unknown");
  }

  Poset read_start(schema::Start::Reader start, const Limits& limits) const {
    const unsigned n = within("element count", start.getSize(), limits.elements);
    if (n == 0) malformed("there are no elements");
    const auto masks = start.getBelow();
    if (masks.size() != n) malformed("there must be one mask to an element");
    std::array<Mask, kMostElements> below{};
    for (unsigned v = 0; v < n; ++v) {
      below[v] = masks[v];
      if (unsigned(std::bit_width(below[v])) > n) malformed("mask ", v, " names no element");
    }
    const auto names = start.getNames();
    if (names.size() != 0 && names.size() != n) malformed("there must be one name to an element");
    for (const auto name : names) within("name length", name.size(), kMostNameBytes);
    return poset_from(n, below);
  }

  Refutation read_refutation(schema::Refutation::Reader stored, int n) {
    within("a refutation's element count", n, kMostRefutationElements);
    Refutation refutation;
    refutation.budget = within("budget", stored.getBudget(), kMostRefutationBudget);
    const unsigned levels = refutation.budget + 1;
    const auto layers = stored.getLayers();
    within("layer count", layers.size(), levels);
    for (const auto layer : layers) {
      const auto least = layer.getLeastExtensions();
      refutation.layers.push_back(
          {.least_extensions = Count{least.getHigh()} << 64 | least.getLow(),
           .most_edges = layer.getMostEdges(),
           .size = layer.getSize()});
    }
    const auto obligations = stored.getObligations();
    if (obligations.size() != levels) {
      malformed("there must be one count of obligations to a level");
    }
    for (const std::uint64_t most : obligations) refutation.most_obligations.push_back(most);
    refutation.nodes = read_nodes(stored.getNodes(), n);
    return refutation;
  }

  Strategy read_strategy(schema::Strategy::Reader stored, int n, const Limits& limits) {
    Strategy strategy;
    strategy.budget = within("budget", stored.getBudget(), limits.strategy_budget);
    strategy.nodes = read_nodes(stored.getNodes(), n);
    return strategy;
  }

  std::vector<Node> read_nodes(std::uint64_t declared, int n) {
    within("node count", declared, kMostNodes);
    std::vector<Node> nodes;
    while (nodes.size() < declared) {
      const Record::Reader record = next();
      if (!record.isNodes()) malformed("of the nodes, ", declared - nodes.size(), " are missing");
      const auto columns = record.getNodes();
      const auto u = columns.getU();
      const auto v = columns.getV();
      const auto shape = columns.getShape();
      if (u.size() == 0 || v.size() != u.size() || shape.size() != u.size()) {
        malformed("the columns must be equally long, and not empty");
      }
      if (nodes.size() + u.size() > declared) malformed("there are more nodes than declared");
      for (std::size_t i = 0; i < u.size(); ++i) {
        if (u[i] >= n || v[i] >= n) malformed("node ", nodes.size(), " names no element");
        nodes.push_back({.u = u[i], .v = v[i], .shape = shape[i]});
      }
    }
    return nodes;
  }

  // The next record, which lasts until the next call.
  Record::Reader next() {
    message_.reset();
    offset_ = frame_.unpacked_bytes();
    ++records_;
    within("record count", records_, kMostRecords);
    struct {
      std::uint32_t more_segments;
      std::uint32_t words;
    } head{};
    if (!frame_.read(&head, sizeof head)) malformed("it is missing");
    if (head.more_segments != 0 || head.words == 0) malformed("it must be one segment, not empty");
    const std::size_t bytes = within("length", head.words * sizeof(capnp::word), kMostRecordBytes);
    words_.resize(head.words);
    if (!frame_.read(words_.data(), bytes)) malformed("it is cut short");
    segment_ = kj::arrayPtr(reinterpret_cast<const capnp::word*>(words_.data()), words_.size());
    capnp::ReaderOptions options;
    options.traversalLimitInWords = 2 * head.words + 64;
    message_ =
        std::make_unique<capnp::SegmentArrayMessageReader>(kj::arrayPtr(&segment_, 1), options);
    return message_->getRoot<Record>();
  }

  Record::Reader next(Record::Which kind) {
    const Record::Reader record = next();
    if (record.which() != kind) malformed("it is out of order");
    return record;
  }

  std::uint64_t within(const char* what, std::uint64_t value, std::uint64_t limit) const {
    if (value > limit) malformed(what, " ", value, ", past the limit of ", limit);
    return value;
  }

  template <typename... Parts>
  [[noreturn]] void malformed(const Parts&... parts) const {
    fail(kBadInput, "record ", records_, " at unpacked byte ", offset_,
         " is malformed: ", parts...);
  }

  Frame frame_;
  std::uint64_t records_ = 0;
  std::uint64_t offset_ = 0;
  std::vector<std::uint64_t> words_;
  kj::ArrayPtr<const capnp::word> segment_;
  std::unique_ptr<capnp::SegmentArrayMessageReader> message_;
};

}  // namespace

Certificate read_certificate(std::FILE* file) { return Reader(file).read(); }
