// A bundle's check.sh. In all cases but the last, its compiler is a script that counts its calls and copies our own
// checker.
#include <nlohmann/json.hpp>

#include "tests/solver/explain/archive/bundles.hpp"

namespace {

const std::string kCheck = "CXX=$PWD/compiler sh top/check.sh ";

class Script : public Bundles {
 public:
  Script() {
    ok(R"sh(cat > compiler <<END && chmod +x compiler
#!/bin/sh
echo >> '$PWD/calls'
while [ "\$1" != -o ]; do shift; done
cp "$(command -v sortcheck-min)" "\$2"
END
)sh");
  }

  std::size_t builds() const { return file("calls").size(); }
};

TEST_CASE_FIXTURE(Script,
                  "it builds once, and never runs a program that came with the bundle" * doctest::test_suite("slow")) {
  unpack("s3.cert");
  CHECK(ok(kCheck).ends_with("\ns VERIFIED S(3) = 3\n"));
  ok(kCheck);
  CHECK(builds() == 1);
  ok("mv top sent && cp -R sent top && " + kCheck);
  CHECK(builds() == 2);
  CHECK(has(ok("echo 'echo forged' > top/build/sortcheck-min && " + kCheck), "VERIFIED"));
  CHECK(builds() == 3);
  ok("export BUILD_DIR='else where' TMPDIR=$PWD/tmp && mkdir tmp && " + kCheck + "&& " + kCheck +
     "--json && rmdir tmp");
  CHECK(builds() == 4);
}

TEST_CASE_FIXTURE(Script, "it takes every option of the first release") {
  unpack("s12.cert");
  const Ran all =
      run(kCheck + "--expect 'S(12) = 30' --threads 2 --memory 1.5G --work-dir 'w d' --save-every=0 --quiet");
  CHECK(all.status == 0);
  CHECK(all.out.ends_with("\ns VERIFIED S(12) = 30\n"));
  CHECK(has(all.err, "--memory has no effect"));
  ok("test -d 'w d'");
  CHECK(ok(kCheck + "--version") == ok("sortcheck-min --version"));
  CHECK(ok(kCheck + "--help").starts_with("Usage"));
  fails(kCheck + "--expect 'S(12) = 29'", 1, "");
  fails(kCheck + "--memory", 2, "needs a value");
  fails(kCheck + "--work-dir ''", 2, "--work-dir");
  fails(kCheck + "--unknown", 2, "--help");

  const auto verified = nlohmann::json::parse(ok(kCheck + "--json"));
  CHECK(verified["verdict"] == "VERIFIED");
  CHECK(verified["statement"] == "S(12) = 30");
  CHECK(verified["error"].is_null());
  CHECK(verified["resumed"] == false);
  CHECK(verified["obligations"][3] == nlohmann::json{{"remaining", 26}, {"size", 2}});
  ok(kCheck + "--json > log && sortcert archive s12.cert --log log");
  const Ran rejected = run(kCheck + "--json --expect='S(12) = 29'");
  CHECK(rejected.status == 1);
  CHECK(nlohmann::json::parse(rejected.out)["verdict"] == "REJECTED");
}

TEST_CASE_FIXTURE(Script, "it tells damage from the lack of a tool") {
  unpack("s3.cert");
  fails("PATH=/nowhere /bin/sh top/check.sh", 4, "sha256sum is needed");
  fails("CXX=false sh top/check.sh", 4, "could not be built");
  fails("BUILD_DIR=s3.cert/build " + kCheck, 4, "BUILD_DIR");
  fails("echo >> top/checker/minimal/key.cpp && " + kCheck, 3, "key.cpp: FAILED");
  fails("sed -i '/key.cpp\\|proof.cert/d' top/SHA256SUMS && " + kCheck, 3, "no certificate");
  fails("rm top/SHA256SUMS && " + kCheck, 3, "do not match SHA256SUMS");
}

TEST_CASE_FIXTURE(Script, "it checks each of several certificates, or the chosen one") {
  ok("sortcert prove 3 --comparisons 2 -o lower.cert");
  unpack("s3.cert lower.cert s4.cert");
  ok("cp s12.cert top/proofs/0-unlisted.cert");
  CHECK(ok(kCheck + "--work-dir w | grep '^s '") == "s VERIFIED S(3) = 3\ns VERIFIED S(3) >= 3\ns VERIFIED S(4) = 5\n");
  CHECK(ok(kCheck + "--json | grep -c '^{.*VERIFIED.*}$'") == "3\n");
  CHECK(ok(kCheck + "--proof proofs/3-s4.cert --expect 'S(4) = 5' | grep '^s '") == "s VERIFIED S(4) = 5\n");
  fails(kCheck + "--only upper", 1, "proofs/2-lower.cert did not pass");
  fails(kCheck + "--expect 'S(3) = 3'", 2, "--proof");
  fails(kCheck + "--proof proofs/0-unlisted.cert", 2, "--proof takes");
}

TEST_CASE_FIXTURE(Bundles, "it builds the real checker from the listed files alone" * doctest::test_suite("slow")) {
  unpack("s12.cert");
  ok("for stray in nauty.h checker/minimal/nauty.h checker/minimal/plumbing/more.cpp format/certificate.capnp.h; do "
     "echo '#error stray' > top/$stray; done && mv top 'a b'");
  // Unoptimized, the checker builds in far less time and is still quick enough here.
  const std::string log = ok("CXXFLAGS=-O0 'a b'/check.sh --expect 'S(12) = 30'");
  CHECK(log.ends_with("\ns VERIFIED S(12) = 30\n"));
  CHECK(has(log, ok("sortcheck-min --version | grep -o 'source [0-9a-f]*' | tr -d '\\n'")));
}

}  // namespace
