"""A daemon whose writes and syncs of the database fail when a test says so."""
import os
import subprocess

from harness import ROOT, Daemon

FOR_GOOD = 10**9


class FailingDiskDaemon(Daemon):
    def __init__(self, *arguments, **options):
        super().__init__(*arguments, **options)
        library = self.folder / "failing_disk.so"
        subprocess.run(["cc", "-D_GNU_SOURCE", "-shared", "-fPIC",
                        ROOT / "tests/e2e/failing_disk.c", "-o", library], check=True)
        self.plan, self.failures = self.folder / "plan", self.folder / "plan.failed"
        self.prefix = ["env", f"LD_PRELOAD={library}", f"TGCD_FAILING_DISK={self.plan}",
                       f"ASAN_OPTIONS={os.environ.get('ASAN_OPTIONS', '')}"
                       ":verify_asan_link_order=0"]

    def fail_calls(self, first, last, only_syncs=False):
        """Counted from 1; once for each start of the daemon."""
        self.failures.unlink(missing_ok=True)
        draft = self.folder / "plan.new"
        draft.write_text(f"{first} {last} {int(only_syncs)}")
        draft.replace(self.plan)

    def crash(self):
        """Kills it and mends the disk; true if any call had failed."""
        self.kill()
        self.plan.unlink()
        return self.failures.exists()
