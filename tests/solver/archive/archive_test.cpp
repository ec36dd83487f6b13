// sortcert archive, and the bundles that it writes.
#include "tests/support/shell.hpp"

namespace {

TEST_CASE_FIXTURE(Shell, "a bundle replaces a bundle, and another file only by force") {
  ok("sortcert prove 3 -o s3.cert && echo mine > notes");
  fails("sortcert archive s3.cert -o notes", 2, "cannot be read as a whole bundle");
  fails("sortcert archive s3.cert -o /dev/full", 4, "No space left");
  fails("sortcert archive s3.cert -o -", 2, "not standard input or output");
}

TEST_CASE_FIXTURE(Shell, "a bundle is the same under any name, and holds the sources, the certificate and its log") {
  ok("sortcert prove 3 -o s3.cert && sortcert prove 4 -o s4.cert && sortcheck s3.cert > log && cp s3.cert b.cert");
  ok("sortcert archive s3.cert --log log && sortcert archive b.cert --log log && cmp s3.tar b.tar");
  ok("tar xf s3.tar && mv sortcert-proof-* top && cd top && sha256sum --check --strict SHA256SUMS");
  ok("cmp top/proof.cert s3.cert && cmp top/check.log log");
  fails("echo >> top/LICENSE && top/check.sh", 3, "do not match SHA256SUMS");
  fails("sortcert archive s4.cert --log log", 3, "not a log of this certificate");
}

TEST_CASE_FIXTURE(Shell, "an unpacked bundle builds the checker and verifies" * doctest::test_suite("slow")) {
  ok("sortcert prove 12 -o s12.cert && sortcert archive s12.cert && mkdir 'a b' && tar xf s12.tar -C 'a b'");
  CHECK(ok("CMAKE_BUILD_TYPE=None 'a b'/sortcert-proof-*/check.sh").ends_with("\ns VERIFIED S(12) = 30\n"));
}

}  // namespace
