#include <doctest/doctest.h>
#include <zstd.h>

#include <cstring>
#include <functional>
#include <random>

#include "format/file.hpp"
#include "format/statement.hpp"
#include "tests/support/scratch.hpp"

using namespace sortcert;
using namespace sortcert::format;

namespace {

Certificate sample(std::size_t nodes = 2) {
  Certificate c{{{0, 0, 1}, {"a", "b", "c"}}, Refutation{1, {{5, 3, 2}}, {1, 1}, {}}, Strategy{3, {{0, 1, 0}}}};
  std::mt19937 random(1);
  const auto below = [&](unsigned limit) { return static_cast<std::uint8_t>(random() % limit); };
  while (c.refutation->nodes.size() < nodes) c.refutation->nodes.push_back({below(3), below(3), below(256)});
  return c;
}

File parse(const std::string& bytes) { return decode(bytes, "f"); }

// Why the bytes are refused; empty if they are not.
std::string fault(const std::string& bytes) {
  try {
    parse(bytes);
    return "";
  } catch (const Error& error) {
    CHECK(error.status == Status::kBadInput);
    return error.what();
  }
}

std::string pack(const std::string& plain, bool checksum = true) {
  std::string packed(ZSTD_compressBound(plain.size()), '\0');
  ZSTD_CCtx* zstd = ZSTD_createCCtx();
  ZSTD_CCtx_setParameter(zstd, ZSTD_c_checksumFlag, checksum ? 1 : 0);
  packed.resize(ZSTD_compress2(zstd, packed.data(), packed.size(), plain.data(), plain.size()));
  ZSTD_freeCCtx(zstd);
  return packed;
}

// The records of sample(), each with its prefix. In each, the body's data begins at byte 32.
enum { kHeader, kStart, kRefutation, kNodes, kStrategy, kStrategyNodes, kEnd };
constexpr std::size_t kKind = 16, kBody = 32;
using Records = std::vector<std::string>;

Records records_of(const Certificate& certificate = sample()) {
  const std::string packed = encode(certificate);
  std::string plain(1U << 16, '\0');
  plain.resize(ZSTD_decompress(plain.data(), plain.size(), packed.data(), packed.size()));
  Records records;
  for (std::size_t at = 0; at < plain.size(); at += records.back().size()) {
    std::uint32_t words = 0;
    std::memcpy(&words, &plain[at + 4], 4);
    records.push_back(plain.substr(at, 8 + std::size_t{8} * words));
  }
  return records;
}

std::string joined(const Records& records) {
  std::string plain;
  for (const auto& record : records) plain += record;
  return plain;
}

template <class Number>
void poke(std::string& record, std::size_t at, Number value) {
  std::memcpy(&record[at], &value, sizeof value);
}

template <class Number>
std::string fault_with(int record, std::size_t at, Number value) {
  Records records = records_of();
  poke(records[record], at, value);
  return fault(pack(joined(records)));
}

std::string fault_after(const std::function<void(Certificate&)>& change) {
  Certificate certificate = sample();
  change(certificate);
  return fault(encode(certificate));
}

}  // namespace

TEST_CASE("a certificate survives writing and reading, across records and with every field at its limit") {
  Certificate c = sample((1U << 18) + 1);
  c.start = {std::vector<std::uint64_t>(32, UINT32_MAX), std::vector(32, std::string(256, '\xff'))};
  c.start.names[1] = std::string("a\0b", 3);
  c.refutation->budget = c.strategy->budget = 127;
  c.refutation->layers.assign(128, {~Count{0} - 1, UINT32_MAX, UINT64_MAX});
  c.refutation->obligations.assign(128, UINT64_MAX);
  CHECK(parse(encode(c)).certificate == c);
  for (const int proofs : {0, 1, 2}) {
    c = sample();
    if (proofs != 1) c.refutation.reset();
    if (proofs != 2) c.strategy.reset();
    CHECK(parse(encode(c)).certificate == c);
  }
}

TEST_CASE("stock tools print a certificate and agree on its hash") {
  const Scratch dir;
  dir.put("c", encode(sample()));
  const File file = read(dir / "c");
  CHECK(file.bytes == dir.get("c").size());
  CHECK(dir.shell("sha256sum c").out == file.sha256 + "  c\n");
  const auto printed = dir.shell("zstd -dc <c | capnp decode --short '" SOURCE_DIR "/format/certificate.capnp' Record");
  CHECK_HAS(printed.out,
            "(header = (magic = 8390880533574479731, version = 1))\n(start = (size = 3, below = [0, 0, 1]");
  CHECK(printed.out.ends_with("(end = void)\n"));
}

TEST_CASE("a file cut at any byte is refused, and the message says where it ends") {
  const std::string whole = encode(sample());
  CHECK(fault("") == "f: the file is empty");
  for (std::size_t size = 1; size < whole.size(); ++size) {
    CHECK_HAS(fault(whole.substr(0, size)), "cut short: the file ends at byte " + std::to_string(size) + ",");
  }
  const std::string plain = joined(records_of());
  for (std::size_t size = 0; size < plain.size(); ++size) CHECK_HAS(fault(pack(plain.substr(0, size))), "is cut short");
  CHECK_HAS(fault(pack(records_of()[kHeader])), "record 2 at unpacked byte 48 is cut short: the frame has no end");
}

TEST_CASE("no flipped bit changes what is read") {
  const Certificate certificate = sample();
  const std::string whole = encode(certificate);
  for (std::size_t i = 0; i < 8 * whole.size(); ++i) {
    std::string damaged = whole;
    damaged[i / 8] = static_cast<char>(damaged[i / 8] ^ 1 << i % 8);
    if (fault(damaged).empty()) CHECK(parse(damaged).certificate == certificate);  // a frame header has spare bits
  }
  CHECK_HAS(fault(whole.substr(0, whole.size() - 4) + "....").substr(0, 20), "f: damaged near byte");
}

TEST_CASE("only one checksummed frame will do") {
  const std::string whole = encode(sample());
  const std::string plain = joined(records_of());
  const std::string skippable("\x50\x2a\x4d\x18\0\0\0\0", 8);
  for (const std::string& foreign : {std::string("s VERIFIED S(1) = 0\n"), plain, skippable + whole}) {
    CHECK_HAS(fault(foreign), "not a certificate: no zstd frame starts at byte 0");
  }
  for (const std::string& more : {std::string("\n"), skippable, whole, pack("")}) {
    CHECK_HAS(fault(whole + more), "data follows the zstd frame, at byte " + std::to_string(whole.size()));
  }
  CHECK_HAS(fault(pack(plain.substr(0, 48)) + pack(plain.substr(48))), "record 2 at unpacked byte 48 is cut short");
  CHECK_HAS(fault(pack(plain + "x")), "data follows the end record, at unpacked byte " + std::to_string(plain.size()));
  CHECK_HAS(fault(pack(plain, false)), "declares no checksum");
  CHECK_HAS(fault(pack("a text that some other program has compressed")), "not a certificate: record 1");
  std::string wide = whole;
  wide[5] = static_cast<char>((28 - 10) << 3);
  CHECK_HAS(fault(wide), "too much memory");
}

TEST_CASE("converted line ends are named as the likely cause") {
  std::string converted;
  for (const char c : encode(sample(4000))) converted += c == '\n' ? "\r\n" : std::string(1, c);
  CHECK_HAS(fault(converted), "line ends were likely converted");
  CHECK(fault(encode(sample(4000)).substr(0, 3000)).find("line ends") == std::string::npos);
}

TEST_CASE("each field past its limit is refused with its record") {
  CHECK_HAS(fault_with(kHeader, kBody, 'S'), "not a certificate: record 1 at unpacked byte 0 has the wrong magic");
  CHECK_HAS(fault_with(kHeader, kBody + 8, 3), "has format version 3; this program reads 1 to 2");
  CHECK_HAS(fault_with(kHeader, kBody + 8, 0), "has format version 0");
  CHECK_HAS(fault_with(kStart, 0, 1), "record 2 at unpacked byte 48 is not a message of one segment");
  CHECK_HAS(fault_with(kStart, 4, 0), "is not a message of one segment");
  CHECK_HAS(fault_with(kStart, 4, (1 << 19) + 1), "has length 4194312, past the limit of 4194304");
  CHECK_HAS(fault_with(kStart, 4, UINT32_MAX), "has length 34359738360");
  CHECK_HAS(fault_with(kStart, kBody, 33), "has element count 33, past the limit of 32");
  CHECK_HAS(fault_with(kStart, kBody, 0), "has no elements");
  CHECK_HAS(fault_with(kStart, kBody, 2), "needs one mask to an element");
  CHECK_HAS(fault_with(kStart, kBody + 24, std::uint64_t{1} << 32), "has mask 4294967296, past the limit of 7");
  CHECK_HAS(fault_with(kRefutation, kBody, 128), "record 3 at unpacked byte 176 has budget 128, past the limit of 127");
  CHECK_HAS(fault_with(kStrategy, kBody, UINT32_MAX), "has budget 4294967295");
  CHECK_HAS(fault_with(kRefutation, kBody + 8, kMaxNodes + 1), "has node count 134217729, past the limit");
  CHECK_HAS(fault_with(kStrategy, kBody + 8, UINT64_MAX), "has node count 18446744073709551615");
  CHECK_HAS(fault_with(kRefutation, kBody + 8, kMaxNodes), "should be nodes: 134217726 are missing");
  CHECK_HAS(fault_with(kRefutation, kBody + 8, 1), "has more nodes than the 1 declared");
  CHECK_HAS(fault_with(kRefutation, kBody + 8, 0), "is of an unknown kind or out of order");
  CHECK_HAS(fault_after([](auto& c) { c.start.below[0] = 8; }), "has mask 8");
  CHECK_HAS(fault_after([](auto& c) { c.start.names.pop_back(); }), "needs one name to an element, or none");
  CHECK_HAS(fault_after([](auto& c) { c.start.names[2].resize(257, 'x'); }), "has name length 257");
  CHECK_HAS(fault_after([](auto& c) { c.refutation->layers.resize(3); }), "has layer count 3, past the limit of 2");
  CHECK_HAS(fault_after([](auto& c) { c.refutation->obligations.resize(1); }), "one bound on obligations to a level");
  CHECK_HAS(fault_after([](auto& c) { c.refutation->obligations.resize(3); }), "one bound on obligations to a level");
  CHECK_HAS(fault_after([](auto& c) { c.refutation->nodes[1].u = 3; }), "names no element in node 1");
  CHECK_HAS(fault_after([](auto& c) { c.strategy->nodes[0].v = 3; }), "names no element in node 0");
}

TEST_CASE("records must be of known kinds, in order, with sound pointers") {
  CHECK_HAS(fault_with(kHeader, kKind, '\1'), "should be the header");
  CHECK_HAS(fault_with(kStart, kKind, '\5'), "should be the start poset");
  CHECK_HAS(fault_with(kEnd, kKind, '\6'), "is of an unknown kind or out of order");
  for (const int column : {0, 1, 2}) CHECK_HAS(fault_with(kNodes, kBody + 8 * column + 4, 8 + 2), "unequal columns");
  CHECK_HAS(fault_with(kNodes, kBody + 4, UINT32_MAX - 5), "is malformed");   // 2^29 bytes in a record of 80
  CHECK_HAS(fault_with(kStart, kBody + 12, UINT32_MAX - 7), "is malformed");  // 2^29 elements of no size
  const Records r = records_of();
  CHECK_HAS(fault(pack(r[0] + r[1] + r[kStrategy] + r[kStrategyNodes] + r[kRefutation])), "out of order");
  CHECK_HAS(fault(pack(r[0] + r[1] + r[kRefutation] + r[kNodes] + r[kRefutation])), "out of order");
}

TEST_CASE("a small file cannot unpack without end") {
  const Records r = records_of();
  std::string head = r[kStrategy];
  poke(head, kBody + 8, kMaxNodes);
  Records many(kMaxRecords, r[kStrategyNodes]);
  CHECK_HAS(fault(pack(r[0] + r[1] + head + joined(many))), "has number 65537, past the limit of 65536");

  // 8 GiB of records, each one node and then zeros, in raw and run-length blocks.
  const auto block = [](std::uint32_t type, std::uint32_t size, const std::string& content) {
    std::string header(4, '\0');
    poke(header, 0, size << 3 | type << 1);
    return header.substr(0, 3) + content;
  };
  const auto raw = [&](const std::string& content) { return block(0, content.size(), content); };
  std::string padded = r[kStrategyNodes];
  poke(padded, 4, static_cast<std::uint32_t>((padded.size() + (1U << 21)) / 8 - 1));
  padded = raw(padded) + joined(Records(16, block(1, 1U << 17, std::string(1, '\0'))));
  const std::string bomb = "\x28\xb5\x2f\xfd\x04\x38" + raw(r[0] + r[1] + head) + joined(Records(4096, padded));
  CHECK(bomb.size() < 1'000'000);
  CHECK_HAS(fault(bomb), "unpacks past the limit of 1073741824 bytes");
}

TEST_CASE("version 2 is written for just what version 1 cannot hold, and has limits of its own") {
  const auto strategy = [](std::size_t elements, int budget) {
    Certificate c{{std::vector<std::uint64_t>(elements), {}}, {}, Strategy{budget, {{0, 1, 0}}}};
    c.start.below[0] = std::uint64_t{1} << std::min<std::size_t>(elements - 1, 63);
    return c;
  };
  CHECK(parse(encode(strategy(32, 127))).version == 1);
  for (const Certificate& c : {strategy(33, 127), strategy(32, 128), strategy(64, 1023)}) {
    CHECK(parse(encode(c)).version == 2);
    CHECK(parse(encode(c)).certificate == c);
  }
  CHECK_HAS(fault(encode(strategy(65, 1))), "has element count 65, past the limit of 64");
  CHECK_HAS(fault(encode(strategy(64, 1024))), "has budget 1024, past the limit of 1023");
  CHECK_HAS(fault_with(kStrategy, kBody, 128), "has budget 128, past the limit of 127");
  CHECK(fault_with(kHeader, kBody + 8, 2).empty());

  const auto refuted = [&](std::size_t elements, int budget) {
    Certificate c = strategy(elements, 200);
    c.refutation = Refutation{budget, {}, std::vector<std::uint64_t>(budget + 1), {}};
    return fault(encode(c));
  };
  CHECK(refuted(32, 127).empty());
  CHECK_HAS(refuted(33, 1), "has a refutation, for the element count 33, past the limit of 32");
  CHECK_HAS(refuted(32, 128), "has budget 128, past the limit of 127");
}

TEST_CASE("a file that cannot be read, or is of another kind, is named with the cause") {
  const Scratch dir;
  dir.shell("mkdir d; echo text > t; tar cf b.tar t; gzip -k b.tar; xz -k b.tar; bzip2 -k b.tar");
  dir.shell("zstd -q --no-check b.tar");
  CHECK_THROWS_WITH(read(dir / "none"), doctest::Contains("none: No such file"));
  CHECK_THROWS_WITH(read(dir / "d"), doctest::Contains("cannot read byte 0: Is a directory"));
  for (const char* name : {"b.tar", "b.tar.xz", "b.tar.bz2", "b.tar.zst"})
    CHECK_HAS(fault(dir.get(name)), "run its check.sh");
  CHECK_HAS(fault(dir.get("b.tar.gz")), "this is a gzip file");
}

TEST_CASE("a statement has four forms, and implies those with looser bounds") {
  CHECK(statement_of(sample()).text() == "2 <= S(P) <= 3");
  CHECK(statement_of({{{0}, {}}, {}, Strategy{}}).text() == "S(1) = 0");
  CHECK(Statement{"S(3)", 3, {}}.text() == "S(3) >= 3");
  CHECK(Statement{"S(3)", 0, 3}.text() == "S(3) <= 3");
  const Statement range{"S(28)", 99, 101};
  CHECK(range.implies(range));
  CHECK(range.implies({"S(28)", 98, {}}));
  CHECK_FALSE(range.implies({"S(28)", 100, {}}));
  CHECK_FALSE(range.implies({"S(28)", 0, 100}));
  CHECK_FALSE(range.implies({"S(27)", 99, 101}));
  CHECK_FALSE(Statement{"S(28)", 99, {}}.implies(range));
}
