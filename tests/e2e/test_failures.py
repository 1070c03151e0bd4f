"""A solver that crashes, hangs or lies, a daemon that is killed, and a full disk."""
import os
import pathlib
import resource
import signal

from harness import DAY, TGCD, DaemonTest, tgcd, two_areas, wait_for

PATH = f"/v1/days/{DAY}"
HANG = ('echo $$ > "$0.new"; mv "$0.new" "$0.pid"\n'
        'echo \'{"phase": "game", "round": 7, "gap": 0.25}\' >&2; exec sleep 600')


def is_running(pid):
    try:
        return pathlib.Path(f"/proc/{pid}/stat").read_text().rsplit(")", 1)[1].split()[0] != "Z"
    except OSError:
        return False


class Failures(DaemonTest):
    def setUp(self):
        self.daemon = self.start()
        self.daemon.put(PATH + "/case", two_areas())

    def use_solver(self, script, settings="retry_seconds = 3600"):
        solver = self.daemon.folder / "solver"
        solver.write_text(f"#!/bin/sh\n{script}\n")
        solver.chmod(0o755)
        self.assertTrue(self.daemon.reload(f"[clearing]\nprogram = {solver}\n{settings}"))

    def solver_pid(self):
        path = self.daemon.folder / "solver.pid"
        wait_for(path.exists, "the solver to start")
        return int(path.read_text())

    def fail_to_clear(self):
        reply = self.daemon.operator("POST", PATH + "/clear?wait=120")
        self.assertEqual((reply.status, reply.json["status"]), (202, "failed"))
        self.assertEqual(self.daemon.request("GET", PATH + "/prices").status, 404)
        return reply.json

    def assert_published_once(self):
        self.daemon.wait_for_status(DAY, "published")
        self.assertEqual(len(self.daemon.get(PATH + "/revisions")["revisions"]), 1)
        audit = tgcd("audit", "--db", self.daemon.db)
        self.assertEqual(audit.returncode, 0, audit.stderr)

    def test_a_crash_is_reported_and_tried_again_by_the_clock(self):
        self.use_solver('echo "unit cheap broke it" >&2; ulimit -c 0; kill -SEGV $$')
        status = self.fail_to_clear()
        self.assertIn("signal 11", status["reason"])
        self.assertNotIn("cheap", str(status))
        self.assertEqual(self.daemon.get(PATH + "/inputs")["problems"], ["unit cheap broke it"])
        self.assertEqual(self.daemon.metric('tgcd_days{status="failed"}'), 1)
        self.assertEqual(self.daemon.metric("tgcd_clearings_failed_total"), 1)
        self.daemon.reload("")
        self.daemon.set_time(status["retry_at"])
        self.assert_published_once()

    def test_a_hang_ends_at_the_deadline(self):
        self.use_solver(HANG, "retry_seconds = 3600\ndeadline_seconds = 1")
        self.assertIn("deadline of 1 s", self.fail_to_clear()["reason"])
        self.assertFalse(is_running(self.solver_pid()))
        self.daemon.reload("")
        self.daemon.clear(DAY)

    def test_a_wrong_result_is_never_published(self):
        self.use_solver(f'"{TGCD}" "$@" | sed -E \'s/("flow_mw": *\\[ *)400/\\1900/\'')
        self.assertIn("did not pass verification", self.fail_to_clear()["reason"])
        self.use_solver("echo nonsense")
        self.assertIn("did not pass verification", self.fail_to_clear()["reason"])

    def test_the_gap_setting_reaches_the_solver(self):
        for setting, passed in ("gap = 0.002", ["--gap=0.002"]), ("gap = 0", []):
            self.use_solver('echo "$@" >&2; exit 1', f"retry_seconds = 3600\n{setting}")
            self.fail_to_clear()
            words = self.daemon.get(PATH + "/inputs")["problems"][0].split()
            self.assertEqual([word for word in words if "gap" in word], passed)

    def test_the_operator_may_amend_a_failed_day(self):
        self.use_solver(f'case=$(cat); echo "$case" | grep -q 777 || exit 3\n'
                        f'echo "$case" | "{TGCD}" "$@"')
        self.assertIn("exit status 3", self.fail_to_clear()["reason"])
        self.daemon.put(PATH + "/forecasts/B", {"load_mw": 777})
        self.assert_published_once()

    def test_a_failed_correction_leaves_the_day_published(self):
        self.daemon.clear(DAY)
        self.use_solver("exit 1")
        status = self.daemon.ok("POST", PATH + "/revisions?wait=120", {"reason": "again"})
        self.assertEqual((status["status"], status["revision"], status["correction"]["status"]),
                         ("published", 1, "failed"))
        self.assertEqual(self.daemon.operator("PUT", PATH + "/bids/S", {}).status, 409)

    def test_progress_shows_and_other_gates_close_while_a_day_clears(self):
        daemon = self.daemon
        daemon.put("/v1/days/2030-07-03/case", two_areas("2030-07-03"))
        self.use_solver(HANG, "retry_seconds = 1")
        self.assertEqual(daemon.operator("POST", PATH + "/clear").status, 202)
        wait_for(lambda: daemon.get(PATH)["progress"] == {"phase": "game", "round": 7, "gap": 0.25})
        daemon.set_time("2030-07-02 11:30")
        wait_for(lambda: daemon.get("/v1/days/2030-07-03")["closed_at"])
        self.assertEqual(daemon.get("/v1/days/2030-07-03")["progress"]["phase"], "waiting")
        daemon.reload("[clearing]\nretry_seconds = 1")
        os.kill(self.solver_pid(), signal.SIGKILL)
        daemon.wait_for_status("2030-07-03", "published")
        published = [entry["detail"]["date"] for entry in daemon.get("/v1/audit")["entries"]
                     if entry["action"] == "publish"]
        self.assertEqual(published, ["2030-07-03", DAY])

    def test_the_solver_ends_with_the_daemon_and_the_next_one_finishes_the_day(self):
        self.use_solver(HANG)
        self.daemon.ok("POST", PATH + "/clear")
        for end in self.daemon.stop, self.daemon.kill:
            solver = self.solver_pid()
            (self.daemon.folder / "solver.pid").unlink()
            end()
            wait_for(lambda: not is_running(solver), "the solver to end")
            if end == self.daemon.kill:
                self.daemon.config.write_text("")
            self.daemon.start()
        self.assert_published_once()

    def test_a_study_runs_idle_and_holds_up_no_clearing(self):
        daemon = self.daemon
        self.use_solver(f'[ "$1" = study ] || exec "{TGCD}" "$@"\n{HANG}')
        spec = {"vary": [{"path": "lines/*/max_mw", "values": [100]}]}
        started = daemon.operator("POST", PATH + "/studies", spec)
        self.assertEqual(started.status, 202)
        self.assertEqual(os.sched_getscheduler(self.solver_pid()), os.SCHED_IDLE)
        self.assert_refused(daemon.operator("POST", PATH + "/studies", spec), 409, "conflict")
        daemon.clear(DAY)
        self.assertEqual(daemon.get(started.headers["Location"])["status"], "running")
        self.assertEqual(daemon.ok("DELETE", started.headers["Location"])["status"], "failed")
        self.assertFalse(is_running(self.solver_pid()))

    def set_disk_full(self, full):
        """To the daemon, a limit on the size of its files is as a disk with no more room."""
        resource.prlimit(self.daemon.pid, resource.RLIMIT_FSIZE,
                         (4096 if full else resource.RLIM_INFINITY, resource.RLIM_INFINITY))

    def test_a_full_disk_refuses_writes_clearly_and_the_day_clears_once_there_is_room(self):
        daemon = self.daemon
        self.set_disk_full(True)
        problem = self.assert_refused(daemon.operator("PUT", PATH + "/bids/S", {}), 507,
                                      "storage_failed")
        self.assertIn("the disk is full", problem["detail"])
        self.assertEqual(daemon.request("GET", "/healthz").json["status"], "degraded")
        self.assertEqual(daemon.metric("tgcd_storage_ok"), 0)
        self.assertEqual(daemon.get(PATH + "/case"), two_areas())
        daemon.set_time("2030-07-01 11:30")
        self.assertIn("the disk is full", daemon.wait_for_status(DAY, "failed")["reason"])
        self.set_disk_full(False)
        self.assert_published_once()
        self.assertEqual(daemon.request("GET", "/healthz").json, {"status": "ok"})

    def test_a_result_waits_out_a_full_disk(self):
        daemon = self.daemon
        self.use_solver(f'until [ -e "$0.go" ]; do sleep 0.02; done; exec "{TGCD}" "$@"')
        daemon.ok("POST", PATH + "/clear")
        self.set_disk_full(True)
        (daemon.folder / "solver.go").touch()
        self.assertIn("the disk is full", daemon.wait_for_status(DAY, "failed")["reason"])
        self.assertEqual(daemon.request("GET", PATH + "/prices").status, 404)
        self.set_disk_full(False)
        self.assert_published_once()
