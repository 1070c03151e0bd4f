-- Times are Unix seconds and days are YYYY-MM-DD. Each piece of evidence takes its `sequence` from
-- its entry in the log, which thereby orders all that ever happened.

CREATE TABLE audit_log (
    sequence INTEGER PRIMARY KEY,
    at       INTEGER NOT NULL,
    actor    TEXT NOT NULL,
    action   TEXT NOT NULL,
    detail   TEXT NOT NULL, -- JSON
    hash     TEXT NOT NULL  -- of this entry and the hash before it
) STRICT;

-- Every version of every input. `day` and `name` are '' where the kind has none.
CREATE TABLE submissions (
    sequence INTEGER PRIMARY KEY REFERENCES audit_log DEFERRABLE INITIALLY DEFERRED,
    kind     TEXT NOT NULL,
    day      TEXT NOT NULL,
    name     TEXT NOT NULL,
    version  INTEGER NOT NULL,
    part_of  INTEGER REFERENCES submissions, -- the whole case that it came in
    sha256   TEXT,                           -- NULL, as is the body, for a deletion
    body     TEXT,
    UNIQUE (kind, day, name, version)
) STRICT;
CREATE INDEX submissions_by_name ON submissions (kind, name, day);

-- The inputs of one attempt at one revision of a day.
CREATE TABLE frozen_cases (
    sequence INTEGER PRIMARY KEY REFERENCES audit_log DEFERRABLE INITIALLY DEFERRED,
    day      TEXT NOT NULL,
    revision INTEGER NOT NULL,
    reason   TEXT,          -- of a correction
    notes    TEXT NOT NULL, -- JSON: the bids that were kept, and warnings for the result
    sha256   TEXT NOT NULL,
    body     TEXT NOT NULL
) STRICT;

CREATE TABLE publications (
    sequence INTEGER PRIMARY KEY REFERENCES audit_log DEFERRABLE INITIALLY DEFERRED,
    day      TEXT NOT NULL,
    revision INTEGER NOT NULL,
    frozen   INTEGER NOT NULL REFERENCES frozen_cases,
    UNIQUE (day, revision)
) STRICT;

-- A publication's bytes as they are served, so that no later release can change them.
CREATE TABLE documents (
    publication INTEGER NOT NULL REFERENCES publications,
    name        TEXT NOT NULL,
    sha256      TEXT NOT NULL,
    body        TEXT NOT NULL,
    PRIMARY KEY (publication, name)
) STRICT;

-- Where each day with inputs stands. Once it has a publication, this is about its correction.
CREATE TABLE days (
    day            TEXT PRIMARY KEY,
    status         TEXT NOT NULL
                   CHECK (status IN ('open', 'clearing', 'published', 'blocked', 'failed')),
    gate_at        INTEGER, -- when the gate was due, as the settings had it on closing
    closed_at      INTEGER,
    inputs_through INTEGER, -- the last sequence that counts as its input
    frozen         INTEGER REFERENCES frozen_cases,
    failures       INTEGER NOT NULL,
    retry_at       INTEGER,
    reason         TEXT,    -- for anyone
    detail         TEXT     -- for the operator, a problem a line
) STRICT;
CREATE INDEX days_by_status ON days (status, day);

CREATE TABLE tokens (
    id         INTEGER PRIMARY KEY,
    sha256     TEXT NOT NULL UNIQUE,
    area       TEXT, -- NULL for an operator
    label      TEXT NOT NULL,
    added_by   INTEGER NOT NULL REFERENCES audit_log DEFERRABLE INITIALLY DEFERRED,
    revoked_by INTEGER REFERENCES audit_log DEFERRABLE INITIALLY DEFERRED
) STRICT;

CREATE TRIGGER audit_log_no_update BEFORE UPDATE ON audit_log
BEGIN SELECT RAISE(ABORT, 'audit_log is append-only'); END;
CREATE TRIGGER audit_log_no_delete BEFORE DELETE ON audit_log
BEGIN SELECT RAISE(ABORT, 'audit_log is append-only'); END;
CREATE TRIGGER submissions_no_update BEFORE UPDATE ON submissions
BEGIN SELECT RAISE(ABORT, 'submissions is append-only'); END;
CREATE TRIGGER submissions_no_delete BEFORE DELETE ON submissions
BEGIN SELECT RAISE(ABORT, 'submissions is append-only'); END;
CREATE TRIGGER frozen_cases_no_update BEFORE UPDATE ON frozen_cases
BEGIN SELECT RAISE(ABORT, 'frozen_cases is append-only'); END;
CREATE TRIGGER frozen_cases_no_delete BEFORE DELETE ON frozen_cases
BEGIN SELECT RAISE(ABORT, 'frozen_cases is append-only'); END;
CREATE TRIGGER publications_no_update BEFORE UPDATE ON publications
BEGIN SELECT RAISE(ABORT, 'publications is append-only'); END;
CREATE TRIGGER publications_no_delete BEFORE DELETE ON publications
BEGIN SELECT RAISE(ABORT, 'publications is append-only'); END;
CREATE TRIGGER documents_no_update BEFORE UPDATE ON documents
BEGIN SELECT RAISE(ABORT, 'documents is append-only'); END;
CREATE TRIGGER documents_no_delete BEFORE DELETE ON documents
BEGIN SELECT RAISE(ABORT, 'documents is append-only'); END;
