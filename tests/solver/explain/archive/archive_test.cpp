// sortcert archive: what goes into a bundle, and what is refused.
#include "solver/explain/archive/markdown.hpp"
#include "tests/solver/explain/archive/bundles.hpp"

namespace {

// The lines of release 1.0.0, for a check in two parts.
const std::string kReleasedLog = R"sh(for part in 1 2; do
  echo 'c sortcheck 1.0.0, format 1, nauty 2.8.6 (32 bits)'
  echo "c certificate of 260 bytes, SHA-256 $(sha256sum s12.cert | cut -c 1-64)"
  echo 'obligations level  29:          1 classes,    0.000 s,     1000/s,     0 MiB'
done
echo 'c resumed: this check trusts what an earlier run saved in the work directory'
echo 'c checked in 0.009 s'
echo 's VERIFIED S(12) = 30'
)sh";

TEST_CASE_FIXTURE(Bundles, "a bundle holds the certificate, its log and the minimal checker, all with checksums") {
  ok("sortcheck s3.cert > log && sortcert archive --log log s3.cert && tar xf s3.tar");
  ok("mv sortcert-proof-$(sha256sum s3.cert | cut -c 1-12) top && cmp top/proof.cert s3.cert && cmp top/check.log log");
  CHECK(ok("cd top && sha256sum --check --strict SHA256SUMS | cut -d: -f1") ==
        ok("cd top && find * -type f ! -name SHA256SUMS | LC_ALL=C sort"));
  ok("for path in checker/minimal format/certificate.capnp LICENSE CITATION.cff; do "
     "diff -r -x '.*' -x '*~' top/$path '" SOURCE_DIR "'/$path || exit; done; test -x top/check.sh");
  CHECK(file("top/README.md").starts_with("# A certificate for S(3) = 3\n"));
  CHECK_FALSE(has(file("top/README.md"), "{{"));

  const std::string digest = ok("cd top && grep '| sha256sum$' README.md | sh | cut -c 1-64 | tr -d '\\n'");
  CHECK(has(ok("sortcheck-min --version"), "source " + digest + ","));
}

TEST_CASE("a dead link leaves its words, and all else stays") {
  const std::string kept = "[a](b.md#x) [b](../LICENSE) [c](#here) [d](https://example.org/x) `f[i](x.y)` ";
  const sortcert::explain::Members members = {
      {"docs/a.md", kept + "[`two`\nlines](../tests/x.py) ![a plot](plot.svg \"title\") [gone](c.md#x)."},
      {"docs/b.md", ""},
      {"LICENSE", ""}};
  CHECK(sortcert::explain::without_dead_links("docs/a.md", members) == kept + "`two`\nlines a plot gone.");
}

TEST_CASE_FIXTURE(Bundles, "no page of a bundle links to a file that it lacks") {
  unpack("s3.cert");
  const std::string links = ok(R"(cd top && find . -name '*.md' | while read -r page; do
    grep -ohP '(\]\(|^\[[^]]+\]: |(src|href)=")\K[^)#" ]+' "$page" | grep -v : | while read -r target; do
      if [ -e "$(dirname "$page")/$target" ]; then echo "found $target"; else echo "dead $page $target"; fi
    done || true
  done)");
  CHECK_MESSAGE(!has(links, "dead"), links);
  CHECK(has(links, "found docs/minimal-checker.md\n"));
  CHECK(has(links, "found format.md\n"));
}

TEST_CASE_FIXTURE(Bundles, "the suffix chooses the compression, and the bytes are the same at any time") {
  ok("sortcert archive s3.cert && cp s3.cert 'VERIFIED $(x).cert'");
  CHECK(ok("tar tvf s3.tar --utc | cut -d ' ' -f 2 | uniq; tar tvf s3.tar --utc | grep -vc 1970-01-01 || true") ==
        "0/0\n0\n");
  for (const auto& [name, program] : {std::pair<std::string, std::string>("b.tar.gz", "gzip"),
                                      {"B.TGZ", "gzip"},
                                      {"b.tar.bz2", "bzip2"},
                                      {"b.tar.xz", "xz"},
                                      {"b.tar.zst", "zstd"}}) {
    ok("name=" + name + "; sortcert archive s3.cert -o $name && " + program + " -dc < $name | cmp - s3.tar && " +
       "cp $name first && umask 077 && TZ=UTC+9 sortcert archive VERIFIED*.cert -o $name && cmp $name first");
  }
  CHECK(ok("od -An -tu4 -j4 -N4 b.tar.gz | tr -d ' '") == "0\n");  // gzip's field for a time
  ok("for name in plain proof-1.0 b.tar.tmp; do sortcert archive s3.cert -o $name && cmp $name s3.tar || exit; done");
  for (const std::string name : {"b.zip", "b.7z", "b.tar.lz", "b.tar.squeezed"}) {
    fails("sortcert archive s3.cert -o " + name, 2, "a bundle is a .tar, .tar.gz");
  }
}

TEST_CASE_FIXTURE(Bundles, "a bundle replaces a bundle, another file only by force, and an input never") {
  ok("echo mine > notes && tar czf mine.tgz notes && sortcheck s3.cert > log");
  fails("sortcert archive s3.cert -o notes", 2, "cannot be read as a whole bundle");
  fails("sortcert archive s3.cert -o mine.tgz", 2, "cannot be read as a whole bundle");
  fails("sortcert archive s3.cert s4.cert -o s4.cert --force", 2, "the input itself");
  fails("sortcert archive s3.cert --log log -o log --force", 2, "the input itself");
  fails("sortcert archive s3.cert absent.cert -o notes --force", 3, "absent.cert");
  CHECK(file("notes") == "mine\n");
  ok("sortcert archive s3.cert -o notes --force && sortcert archive s4.cert -o notes");
  fails("sortcert archive s3.cert -o /dev/full", 4, "No space left");
  fails("sortcert archive s3.cert -o -", 2, "not standard input or output");
  fails("sortcert archive s3.cert --log ''", 2, "not an empty word");
}

TEST_CASE_FIXTURE(Bundles, "a log is taken from any checker, in any form" * doctest::test_suite("slow")) {
  ok("sortcheck s12.cert > fast 2>&1 && sortcheck-min s12.cert > minimal && sortcheck s12.cert --json > json");
  for (const std::string log : {
           "cat fast",
           "cat minimal",
           "cat json",
           "python3 -m json.tool json",
           "head -n 5 minimal; head -c 50 json; echo; cat minimal",
           "sortcheck s12.cert --expect 'S(12) = 29'; cat fast",
           "sortcheck s3.cert; cat json; sortcheck s4.cert",
           "sortcheck s12.cert --only upper; sortcheck-min s12.cert --only lower",
           "printf '\\xef\\xbb\\xbf'; sed 's/$/\\r/' json",
           "sed 's/$/\\r/' minimal",
       }) {
    ok("(" + log + ") > log; sortcert archive s12.cert --log log");
  }
  ok("(" + kReleasedLog + ") > log && sortcert archive s12.cert --log log");
  unpack("--log minimal s12.cert --log json");
  ok("cmp top/check.log minimal && cmp top/check.2.log json");
}

TEST_CASE_FIXTURE(Bundles, "a log is refused unless it verifies that file's very statement") {
  ok("sortcheck s3.cert > three && sortcheck s4.cert > four && sortcheck s3.cert --json > json");
  const auto refuses = [&](const std::string& log, const std::string& message) {
    fails("(" + log + ") > log; sortcert archive s3.cert --log log", 3, message);
  };
  refuses("true", "not a log of this certificate");
  refuses("cat four", "not a log of this certificate");
  refuses("sha256sum s3.cert; tail -n 1 three", "not a log of this certificate");
  refuses("head -n -1 three", "failed or did not finish");
  refuses("head -n -1 three; cat four", "failed or did not finish");
  refuses("head -n -1 three; head -n 1 four; tail -n 1 three", "failed or did not finish");
  refuses("sed '$s/.*/s REJECTED/' three; cat four", "failed or did not finish");
  refuses("cat three; sed '$s/.*/s REJECTED/' three", "failed or did not finish");
  refuses("sed s/VERIFIED/REJECTED/ json; cat four", "failed or did not finish");
  refuses("sortcheck s3.cert --only upper", "verifies S(3) <= 3, but s3.cert claims S(3) = 3");
  refuses("sed '$s/$/0/' three", "verifies S(3) = 30, but");
  refuses("iconv -t UTF-16 three", "not plain text");
  fails("sortcert archive s3.cert --log absent", 3, "cannot read absent");
  fails("sortcert archive s3.cert s12.cert --log four", 3, "four is not a log of any of these");
  CHECK_FALSE(has(ok("ls"), ".tar"));
}

TEST_CASE_FIXTURE(Bundles, "several certificates, with a title and authors that stay text") {
  ok("mkdir other && sortcert prove --merge 2 2 -o other/s3.cert && mv s4.cert '$(x) VERIFIED.cert'");
  ok("sortcheck s3.cert > three && sortcheck other/s3.cert > merge");
  unpack(
      "--author 'Weiß, *first*' s3.cert other/s3.cert ./*VERIFIED.cert --log merge --log three "
      "--title $'<b>[x](y)\\n{{claims}}' --author '# second'");
  CHECK(ok("ls top/proofs") == "1-s3.cert\n1-s3.log\n2-s3.cert\n2-s3.log\n3--x-Verified.cert\n");
  ok("cmp top/proofs/2-s3.cert other/s3.cert && cmp top/proofs/2-s3.log merge");
  const std::string readme = file("top/README.md");
  CHECK(readme.starts_with("# \\<b\\>\\[x\\](y)\\\\x0a{{claims}}\n\nBy Weiß, \\*first\\*; \\# second\n\n"));
  CHECK(has(readme, "\n### S(4) = 5\n"));
  CHECK(has(readme, "Its relations follow from: "));

  CHECK(has(ok("sortcert archive s3.cert s12.cert && tar xOf proofs.tar --wildcards '*/README.md'"), "\n# 2 cert"));
  fails("sortcert archive s3.cert ./s3.cert", 2, "the same certificate");
}

}  // namespace
