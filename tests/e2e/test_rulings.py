"""The operator's last word on a day: its gate, its review, and a correction's dry run."""
import concurrent.futures

from harness import DAY, TGCD, DaemonTest, tgcd, two_areas, wait_for

PATH = f"/v1/days/{DAY}"
NEXT_DAY = "2030-07-03"


class Market(DaemonTest):
    config = ""

    def setUp(self):
        self.daemon = self.start(self.config)
        self.case = two_areas()
        self.daemon.put_standing(self.case)

    def rule(self, action, day=DAY, **fields):
        return self.daemon.operator("POST", f"/v1/days/{day}/{action}",
                                    {"reason": f"cause to {action}", **fields})

    def bid(self):
        return self.daemon.request("PUT", PATH + "/bids/S", self.case["areas"][0]["bid"],
                                   self.daemon.token("S"))

    def logged(self, action):
        """The actor and the reason of each such entry."""
        return [(entry["actor"], entry["detail"].get("reason"))
                for entry in self.daemon.get("/v1/audit")["entries"] if entry["action"] == action]

    def hang_the_solver(self):
        """Only its next start hangs, and that removes the returned file."""
        solver, hang = self.daemon.folder / "solver", self.daemon.folder / "solver.hang"
        solver.write_text('#!/bin/sh\nif [ -e "$0.hang" ]; then rm "$0.hang"; exec sleep 600; fi\n'
                          f'exec "{TGCD}" "$@"\n')
        solver.chmod(0o755)
        hang.touch()
        self.assertTrue(self.daemon.reload(f"[clearing]\nprogram = {solver}\n"))
        return hang


class Gate(Market):
    def test_an_extended_gate_takes_bids_until_its_new_time_on_that_day_alone(self):
        daemon = self.daemon
        status = self.rule("extend", until="2030-07-01T04:00Z").json
        self.assertEqual((status["status"], status["gate_closure"], status["reason"]),
                         ("open", "2030-07-01T12:00:00+08:00", "cause to extend"))
        self.assertEqual(daemon.get(f"/v1/days/{NEXT_DAY}")["gate_closure"][11:16], "11:30")
        self.bid()
        daemon.ok("DELETE", PATH + "/bids/S")
        daemon.set_time("2030-07-01 11:45")
        self.assertEqual(daemon.get("/v1/days")["next_open"], DAY)
        self.assertEqual(self.bid().status, 201)
        daemon.put_inputs(self.case, DAY)
        daemon.set_time("2030-07-01 12:00")
        self.assertIn("12:00:00", self.assert_refused(self.bid(), 409, "gate_closed")["detail"])
        self.assertIsNone(daemon.wait_for_status(DAY, "published")["reason"])
        self.assertEqual(self.logged("extend_gate"), [("operator (token 1)", "cause to extend")])
        for action in "extend", "reopen", "give-up", "approve":
            self.assert_refused(self.rule(action), 409, "conflict")

    def test_a_bad_ruling_is_refused_by_its_fields(self):
        for fields, pointers in (
                ({}, ["/until"]), ({"until": "noon"}, ["/until"]), ({"until": 7}, ["/until"]),
                ({"until": "2030-07-01T11:00"}, ["/until"]),
                ({"until": "2030-07-02T11:31"}, ["/until"]),
                ({"until": "2030-06-31T12:00"}, ["/until"]),
                ({"until": "2030-07-01T12:00", "reason": " "}, ["/reason"]),
                ({"untill": "2030-07-01T12:00", "reason": "a\nb"},
                 ["/untill", "/reason", "/until"])):
            self.assert_refused(self.rule("extend", **fields), 422, "invalid_input", pointers)
        self.assert_refused(self.rule("reopen"), 409, "conflict")
        self.assertEqual(self.daemon.get("/v1/days")["days"], [])

    def test_a_gate_closed_by_mistake_reopens_with_its_inputs(self):
        self.bid()
        self.assertEqual(self.daemon.ok("POST", PATH + "/clear")["status"], "blocked")
        self.assert_refused(self.rule("extend", until="2030-07-01T12:00"), 409, "conflict")
        status = self.rule("reopen").json
        self.assertEqual((status["status"], status["gate_closure"], status["closed_at"]),
                         ("open", "2030-07-01T11:30:00+08:00", None))
        self.assertEqual(self.bid().json["version"], 2)
        self.assertEqual(self.logged("reopen_gate"), [("operator (token 1)", "cause to reopen")])

    def test_a_gate_that_has_passed_reopens_only_until_a_given_time(self):
        self.daemon.set_time("2030-07-01 13:00")
        self.assert_refused(self.rule("reopen"), 422, "invalid_input", ["/until"])
        self.assertEqual(self.rule("reopen", until="2030-07-01T13:30").json["status"], "open")
        self.daemon.set_time("2030-07-01 13:30")
        wait_for(lambda: self.daemon.get(PATH)["reason"] == "it has no inputs", "the day's end")
        self.assertEqual(self.daemon.get(PATH)["status"], "skipped")

    def test_reopening_stops_the_solver_and_the_day_is_published_once(self):
        hang = self.hang_the_solver()
        self.daemon.put_inputs(self.case, DAY)
        self.daemon.ok("POST", PATH + "/clear")
        wait_for(lambda: not hang.exists(), "the solver")
        self.rule("reopen")
        self.daemon.put(PATH + "/forecasts/B", {"load_mw": 200})
        self.assertEqual(self.daemon.clear(DAY)["revision"], 1)
        self.assertEqual(self.daemon.get(PATH + "/schedules")["lines"]["S-B"]["flow_mw"][0], 200)
        self.assertEqual(self.daemon.metric("tgcd_clearings_failed_total"), 0)

    def test_a_day_that_is_given_up_takes_no_bids_and_raises_no_alert(self):
        self.daemon.put_inputs(self.case, DAY)
        status = self.rule("give-up").json
        self.assertEqual((status["status"], status["reason"]), ("skipped", "cause to give-up"))
        self.assert_refused(self.bid(), 409, "gate_closed")
        self.assert_refused(self.daemon.operator("POST", PATH + "/clear"), 409, "conflict")
        self.daemon.set_time("2030-07-01 15:00")
        self.assertEqual(self.daemon.metric("tgcd_unpublished_seconds"), 0)
        self.assertEqual(self.logged("give_up"), [("operator (token 1)", "cause to give-up")])
        self.daemon.put(PATH + "/case", self.case)
        self.daemon.wait_for_status(DAY, "published")

    def test_deleting_all_inputs_gives_up_a_day_that_was_closed_early(self):
        for path, body in ("/bids/S", {}), ("/lines/S-B", {"max_mw": 1}):
            self.daemon.put(PATH + path, body)
            self.assertEqual(self.daemon.ok("POST", PATH + "/clear")["status"], "blocked")
            self.daemon.ok("DELETE", PATH + path)
            self.assertEqual(self.daemon.get(PATH)["status"], "skipped")
            self.assertEqual(self.daemon.metric('tgcd_days{status="blocked"}'), 0)
            self.assert_refused(self.bid(), 409, "gate_closed")
            self.rule("reopen")

    def test_anyone_can_wait_for_the_results(self):
        daemon = self.daemon
        daemon.put_inputs(self.case, DAY)
        self.assertEqual(daemon.request("GET", PATH + "?wait=1").json["status"], "open")
        with concurrent.futures.ThreadPoolExecutor() as pool:
            waiting = pool.submit(daemon.request, "GET", PATH + "?wait=120")
            daemon.set_time("2030-07-01 11:30")
            self.assertEqual(waiting.result().json["status"], "published")
        self.assertEqual(daemon.request("GET", "/v1/days/2030-06-01?wait=3600").json["status"],
                         "skipped")


class Review(Market):
    config = "[market]\nreview = concerns\n"

    def clear_with(self, path, body, day=DAY):
        self.daemon.put_inputs(self.case, day)
        self.daemon.put(f"/v1/days/{day}{path}", body)
        return self.daemon.ok("POST", f"/v1/days/{day}/clear?wait=120")

    def hold(self):
        return self.clear_with("/forecasts/B", {"load_mw": 4000})

    def test_a_forecast_ten_times_too_high_waits_and_can_be_put_right(self):
        daemon = self.daemon
        status = self.hold()
        self.assertEqual((status["status"], status["review_until"], status["publication"]),
                         ("review", "2030-07-01T12:30:00+08:00", None))
        self.assert_refused(daemon.request("GET", PATH + "/prices"), 404, "not_published")
        self.assert_refused(self.bid(), 409, "gate_closed")
        draft = daemon.get(PATH + "/draft")
        self.assertEqual((draft["kind"], draft["concerns"]), ("review", ["lost_load", "price_cap"]))
        self.assertIn("lost load", str(draft["warnings"]))
        daemon.put(PATH + "/forecasts/B", {"load_mw": 400})
        self.assertEqual(daemon.wait_for_status(DAY, "published")["revision"], 1)
        self.assertEqual(daemon.get(PATH + "/prices")["areas"]["B"]["energy_price"], 24 * [300])
        self.assert_refused(daemon.operator("GET", PATH + "/draft"), 404, "not_found")

    def test_a_broken_limit_or_a_price_cap_alone_is_a_concern(self):
        daemon = self.daemon
        daemon.put("/v1/areas/S", {"security": [{"id": "s", "limit_mw": -1}]})
        self.clear_with("/lines/S-B", {})
        self.assertEqual(daemon.get(PATH + "/draft")["concerns"], ["broken_limit"])
        self.rule("reopen")
        daemon.put("/v1/areas/S", {})
        daemon.put("/v1/rules", {"energy_price_limits": [0, 500]})
        self.clear_with("/lines/S-B", {"max_mw": 100})
        self.assertEqual(daemon.get(PATH + "/draft")["concerns"], ["price_cap"])

    def test_approval_publishes_the_very_draft_even_after_a_restart(self):
        daemon = self.daemon
        self.assertTrue(daemon.reload("[market]\nreview = always\n"))
        self.clear_with("/lines/S-B", {})
        shown = {name: daemon.operator("GET", f"{PATH}/draft/{name}").body
                 for name in ("case", "result", "prices", "schedules", "settlement")}
        daemon.kill()
        daemon.start()
        self.assertEqual(self.rule("approve").json["status"], "published")
        for name, body in shown.items():
            self.assertEqual(daemon.operator("GET", f"{PATH}/{name}").body, body)
        self.assertEqual(self.logged("approve"), [("operator (token 1)", "cause to approve")])
        corrected = daemon.ok("POST", PATH + "/revisions?wait=120", {"reason": "never waits"})
        self.assertEqual(corrected["revision"], 2)
        self.assertEqual(tgcd("audit", "--db", daemon.db).returncode, 0)

    def test_an_unapproved_day_is_published_at_the_set_time_and_the_next_waits_for_it(self):
        daemon = self.daemon
        self.hold()
        daemon.put_inputs(self.case, NEXT_DAY)
        daemon.ok("POST", f"/v1/days/{NEXT_DAY}/clear")
        daemon.set_time("2030-07-01 12:00")
        self.assertEqual(daemon.get(PATH + "?wait=1")["status"], "review")
        daemon.set_time("2030-07-01 12:30")
        daemon.wait_for_status(NEXT_DAY, "published")
        self.assertEqual(self.logged("review_expired"), [("daemon", None)])
        self.assertEqual(daemon.get(f"/v1/days/{NEXT_DAY}/case")["lines"][0]["initial_mw"],
                         daemon.get(PATH + "/schedules")["lines"]["S-B"]["flow_mw"][-1])

    def test_a_day_that_clears_late_still_gets_its_review(self):
        self.daemon.set_time("2030-07-01 15:00")
        self.case["areas"][1]["forecast"]["load_mw"] = 4000
        self.daemon.put(PATH + "/case", self.case)
        self.assertEqual(self.daemon.wait_for_status(DAY, "review")["review_until"][:14],
                         "2030-07-01T16:")
        self.rule("give-up")
        self.assert_refused(self.daemon.operator("GET", PATH + "/draft/result"), 404, "not_found")


class DryRun(Market):
    CORRECTION = {"reason": "the line was derated", "lines": {"S-B": {"max_mw": 250}}}

    def setUp(self):
        super().setUp()
        self.daemon.put_inputs(self.case, DAY)
        self.published = self.daemon.clear(DAY)

    def try_correction(self, wait=120):
        return self.daemon.ok("POST", f"{PATH}/revisions?dry_run=true&wait={wait}", self.CORRECTION)

    def assert_unchanged(self):
        self.assertEqual(dict(self.daemon.get(PATH), now=0), dict(self.published, now=0))

    def test_it_shows_what_the_correction_then_publishes(self):
        daemon = self.daemon
        draft = self.try_correction()
        self.assertEqual((draft["kind"], draft["status"], draft["revision"]),
                         ("dry_run", "ready", 2))
        moved_mwh = 150 * 24
        self.assertEqual(draft["changes"], {"cost": moved_mwh * 200, "areas": {
            "S": {"net_fen": -moved_mwh * 300 * 100, "energy_price": 0},
            "B": {"net_fen": moved_mwh * 300 * 100, "energy_price": 200}}})
        self.assert_unchanged()
        self.assertEqual(self.logged("try_correction"),
                         [("operator (token 1)", "the line was derated")])
        self.assert_refused(self.rule("approve"), 409, "conflict")
        tried = daemon.get(PATH + "/draft/result")
        self.assertNotIn("correction_reason", daemon.get(PATH + "/areas/B"))
        daemon.ok("POST", PATH + "/revisions?wait=120", self.CORRECTION)
        self.assertEqual(daemon.get(PATH + "/result"), tried)
        self.assertEqual(daemon.get(PATH + "/areas/B")["correction_reason"], "the line was derated")
        self.assertEqual(tgcd("audit", "--db", daemon.db).returncode, 0)

    def test_one_that_fails_says_so_and_leaves_the_day_alone(self):
        self.assertTrue(self.daemon.reload("[clearing]\nprogram = /bin/false\n"))
        draft = self.try_correction()
        self.assertEqual(draft["status"], "failed")
        self.assertIn("exit status 1", draft["failure"])
        self.assert_unchanged()

    def test_it_gives_way_to_a_market_day(self):
        hang = self.hang_the_solver()
        self.assertEqual(self.try_correction(wait=0)["status"], "clearing")
        wait_for(lambda: not hang.exists(), "the solver")
        self.daemon.put_inputs(self.case, NEXT_DAY)
        self.daemon.clear(NEXT_DAY)
        self.assertEqual(self.daemon.get(PATH + "/draft?wait=120")["status"], "ready")

    def test_only_the_operator_may_check_an_input_for_a_correction(self):
        path = PATH + "/forecasts/B?dry_run=true&for=correction"
        self.assertEqual(self.daemon.ok("POST", path, {"load_mw": 5})["preview"], {"load_mw": 5})
        late = self.daemon.request("POST", path, {"load_mw": 5}, self.daemon.token("B"))
        self.assert_refused(late, 409, "gate_closed")
