"""The work directory: stops, damage, foreign files and failed writes."""
import fcntl
import os
import re
from resource import RLIMIT_FSIZE

from harness import ROOT
from writer import certificate, refutation

FOUR = [0] * 4
LAYERS = [(1, 9, 1), (1, 8, 3), (1, 7, 6)]
TRUE = "S(4) >= 5"
SETS = [f"layer-{r}" for r in range(3)] + [f"obligations-{r}" for r in range(4, -1, -1)]


def cases(bench):
    path = bench.file(certificate(FOUR, refutation(4, LAYERS, [(0, 1, 1), (2, 3, 1)])))
    other = bench.file(certificate(FOUR, refutation(4, LAYERS)))
    false = bench.file(certificate(FOUR, refutation(5, LAYERS)))

    def finished(checker, file=path):
        folder = bench.fresh() / "made" / "here"
        return folder, checker(file, "--work-dir", folder).require(0, TRUE)

    def contents(folder):
        return {file.name: (file.stat().st_ino, file.read_bytes()) for file in folder.iterdir()}

    def saves_each_set(checker):
        folder, first = finished(checker)
        assert sorted(contents(folder)) == sorted(f"sortcheck-min.{name}" for name in SETS + ["identity"])
        assert first.sizes() == checker(path).sizes() and "resumed" not in first.out, first
        assert first.out.count("c used") == len(SETS) + 1, first
        before = contents(folder)
        again = checker(path, "--work-dir", folder).require(0, TRUE)
        digest = re.search(r"source \w{64}", first.out)[0]
        assert re.search(rf"^c resumed: .*{digest}$", again.out, re.MULTILINE), again
        assert again.sizes() == first.sizes() and again.out.count("c used") == 1 and contents(folder) == before, again

    def resumes_after_each_set(checker):
        folder, first = finished(checker)
        for done in range(len(SETS)):
            for name in SETS[done:]:
                (folder / f"sortcheck-min.{name}").unlink()
            (folder / "sortcheck-min.unfinished").write_bytes(b"half a set")
            again = checker(path, "--work-dir", folder).require(0, TRUE)
            assert again.sizes() == first.sizes() and again.out.count("c used") == len(SETS) - done + 1, again
            assert again.out.count("c resumed:") == min(done, 1), again

    def refuses_damage(checker):
        folder, _ = finished(checker)
        foreign, _ = finished(checker, other)
        for name, sibling in (("layer-1", "layer-0"), ("obligations-3", "obligations-0")):
            file = folder / f"sortcheck-min.{name}"
            whole = file.read_bytes()
            for damaged in (b"", whole[:-1], whole[5:], whole[-64:], whole + b"\0", bytes([whole[0] ^ 1]) + whole[1:],
                            (folder / f"sortcheck-min.{sibling}").read_bytes(), (foreign / file.name).read_bytes()):
                file.write_bytes(damaged)
                checker(path, "--work-dir", folder).require(3, f"{file.name} in the work directory is damaged")
                assert file.read_bytes() == damaged
            file.unlink()
            file.mkdir()
            checker(path, "--work-dir", folder).require(3, f"cannot read {file.name} in the work directory: Is a dir")
            file.rmdir()
            checker(path, "--work-dir", folder).require(0, TRUE)

    def refuses_another_check(checker):
        folder, _ = finished(checker)
        before = contents(folder)
        checker(other, "--work-dir", folder).require(3, "another check's")
        assert contents(folder) == before
        identity = folder / "sortcheck-min.identity"
        honest = identity.read_text()
        for pattern in (r"source \w{64}", r"nauty [\d.]+"):
            identity.write_text(re.sub(pattern, "another", honest))
            checker(path, "--work-dir", folder).require(3, "another check's")
        identity.unlink()  # The sets of a true statement must not vouch for a false one.
        checker(false, "--work-dir", folder).require(3, "damaged or another check's")

    def rejects_again(checker):
        folder = bench.fresh()
        for _ in range(2):
            checker(false, "--work-dir", folder).require(1, "obligation rule")

    def leaves_other_files(checker):
        folder = bench.fresh()
        folder.mkdir()
        for name in ("layer-0", "notes"):
            (folder / name).write_text("mine")
        (folder / "sortcheck-min.unfinished").symlink_to("notes")
        checker(path, "--work-dir", folder).require(0, TRUE)
        assert (folder / "layer-0").read_text() == (folder / "notes").read_text() == "mine"

    def one_run_at_a_time(checker):
        folder = bench.fresh()
        folder.mkdir()
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            fcntl.flock(descriptor, fcntl.LOCK_SH)
            checker(path, "--work-dir", folder).require(3, "another run")
        finally:
            os.close(descriptor)
        assert contents(folder) == {}

    def survives_a_full_log(checker):
        folder, log = bench.fresh(), bench.fresh()
        with log.open("w") as stream:
            checker(path, "--work-dir", folder, stdout=stream, limits={RLIMIT_FSIZE: 400}).require(4, "standard output")
        saved = contents(folder)
        assert "sortcheck-min.layer-0" in saved and "VERIFIED" not in log.read_text()
        checker(path, "--work-dir", folder).require(0, TRUE)
        assert saved.items() <= contents(folder).items()

    def survives_a_full_disk(checker):
        twelve, folder = ROOT / "certificates" / "s12.cert", bench.fresh()
        for most in (0, 300, 4100):  # The identity, a set within a buffer of the C library, and a larger one.
            checker(twelve, "--work-dir", folder, limits={RLIMIT_FSIZE: most}).require(4, "cannot write sortcheck-min.")
        checker(twelve, "--work-dir", folder).require(0, "S(12) = 30")

    def cannot_begin_a_file(checker):
        folder = bench.fresh()
        (folder / "sortcheck-min.unfinished").mkdir(parents=True)
        checker(path, "--work-dir", folder).require(4, "cannot write sortcheck-min.identity")

    for test in (saves_each_set, resumes_after_each_set, refuses_damage, refuses_another_check, rejects_again,
                 leaves_other_files, one_run_at_a_time, survives_a_full_log, survives_a_full_disk, cannot_begin_a_file):
        yield test.__name__, test
